//! Top scores, counts and mean scores of both methods.

use super::rows::{MEAN, PRELUDE, ROWS};
use crate::support::{Lab, assert_close, shared};

/// The top score, and if they are known the number of clusters and the mean score.
type Figures = (f64, Option<(i64, f64)>);

fn check(method: &str, expected: &[(&str, Figures)], approximate: &[&str]) {
    let mut lab = Lab::new();
    let rows = std::process::Command::new("python3")
        .arg(shared("../make-folksonomy"))
        .arg("467000")
        .output()
        .unwrap();
    lab.session.set(
        "folksonomy",
        lab.write("tags.tsv", rows.stdout).display().to_string(),
    );
    lab.run(PRELUDE);
    for &(name, (top, rest)) in expected {
        let script = ROWS.iter().find(|row| row.0 == name).unwrap().1;
        let options = format!(
            "#{{ method: `{method}`, top: {} }}",
            if rest.is_some() { "()" } else { "1" }
        );
        lab.run(&format!(
            "let clusters = {script}.cluster({options}).clusters;"
        ));
        let (best, count, mean): (f64, i64, f64) = (
            lab.get("clusters.row(0).score"),
            lab.get("clusters.height"),
            lab.get(MEAN),
        );
        // The figures have four decimals.
        assert!((best - top).abs() <= 5.1e-5, "{name}: top {best}");
        match rest {
            // Near ties may round either way on these.
            Some((wanted, wanted_mean)) if approximate.contains(&name) => {
                assert_close(count as f64, wanted as f64, 0.02);
                assert_close(mean, wanted_mean, 0.005);
            }
            Some((wanted, wanted_mean)) => {
                assert!(
                    count == wanted && (mean - wanted_mean).abs() <= 5.1e-5,
                    "{name}: {count}, {mean}"
                )
            }
            None => {}
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn spectral() {
    let expected = [
        ("yeast-human interologs", (10.64775, Some((299, 4.2235)))),
        ("paths in mac2", (11.0513, Some((35, 6.0045)))),
        ("paths in yeast_chipunion", (73.1407, Some((149, 35.6696)))),
        ("senate-committees", (313.0 / 266.0, Some((3, 1.1696)))),
        ("contact-high-school", (25.3320, Some((52, 21.5415)))),
        ("movielens", (2.3333, Some((56, 1.0897)))),
        ("HepTh links", (15.5, Some((2477, 2.8426)))),
        ("HepTh triangles", (155.0, Some((1987, 39.9696)))),
        ("yeast triangles", (413.3043, Some((721, 155.888)))),
        ("lastfm", (46.1624, Some((1223, 15.3522)))),
        ("walmart-trips", (339.5, Some((5370, 8.1515)))),
        ("mathoverflow", (1.0, Some((4303, 0.2592)))),
        ("folksonomy 467,000", (4.7170, Some((3580, 2.3798)))),
    ];
    check(
        "spectral",
        &expected,
        &[
            "HepTh links",
            "lastfm",
            "walmart-trips",
            "mathoverflow",
            "folksonomy 467,000",
        ],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn exact() {
    let expected = [
        ("yeast-human interologs", (10.64775, None)),
        ("paths in mac2", (11.0680, None)),
        ("senate-committees", (313.0 / 266.0, Some((3, 1.1696)))),
        ("contact-high-school", (6041.0 / 236.0, Some((42, 21.2669)))),
        ("movielens", (195.0 / 62.0, Some((65, 1.1958)))),
        ("HepTh links", (15.5, Some((1847, 3.0165)))),
        ("HepTh triangles", (155.0, Some((1257, 40.3019)))),
        ("yeast triangles", (414.0857, Some((334, 159.4471)))),
        ("lastfm", (47.1911, Some((937, 16.5498)))),
        ("walmart-trips", (339.5, Some((4891, 8.2140)))),
        ("mathoverflow", (1.0, Some((3546, 0.2666)))),
        ("folksonomy 467,000", (6.3963, Some((2666, 2.8445)))),
        ("facebook triangles", (3394.1795, Some((335, 1808.3504)))),
    ];
    check("exact", &expected, &[]);
}
