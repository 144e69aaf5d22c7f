//! What pandas, R and NetworkX call our functions, so that an error can name the one that was meant.
//!
//! These are hints and no synonyms, since the others' arguments differ from ours.

use crate::script::bindings;
use crate::script::registry::{Form, Function};
use crate::text::words::quoted;

/// Each of our names, and the names that others have for it.
#[rustfmt::skip]
const ALIASES: &[(&str, &str)] = &[
    // Files
    ("read_table", "read_csv read_tsv read_delim read_excel read_xlsx read_parquet read_feather"),
    ("read_table", "read_ipc read_json scan_csv fread"),
    ("read_graph", "read_edgelist read_graphml read_gml read_pajek read_sif"),
    ("read_sets", "read_gmt read_gaf"),
    ("read_clustering", "readRDS read_pickle"),
    ("write", "to_csv to_excel to_parquet to_feather to_json to_pickle fwrite save saveRDS"),
    ("write", "write_csv write_tsv write_table write_xlsx write_parquet savefig ggsave"),
    // Tables
    ("table", "DataFrame data_frame tibble"),
    ("unpivot", "melt gather pivot_longer stack"),
    ("pivot", "pivot_table pivot_wider spread dcast unstack crosstab"),
    ("unique", "distinct drop_duplicates dedup"),
    ("join", "merge left_join inner_join full_join outer_join semi_join anti_join"),
    ("concat", "rbind bind_rows vstack append"),
    ("explode", "unnest separate_rows"),
    ("transpose", "T"),
    ("describe", "summary info"),
    ("with_column", "mutate assign with_columns apply cbind"),
    ("filter", "subset query where loc"),
    ("slice", "iloc"),
    ("sample", "sample_n slice_sample"),
    ("sort", "arrange order order_by sort_by sort_values nlargest"),
    ("group_by", "groupby value_counts"),
    ("agg", "summarise summarize aggregate"),
    ("drop_nulls", "dropna drop_na na_omit"),
    ("height", "nrow nrows len length shape dim"),
    ("width", "ncol ncols"),
    ("columns", "colnames names"),
    // Columns
    ("fill_null", "fillna fill_na replace_na coalesce"),
    ("is_null", "isna isnull is_na"),
    ("is_in", "isin"),
    ("n_unique", "nunique n_distinct"),
    ("cum_sum", "cumsum"),
    ("std", "sd stdev"),
    ("mean", "avg average"),
    ("quantile", "percentile"),
    ("to_float", "astype as_numeric to_numeric"),
    ("to_array", "tolist to_list to_numpy values"),
    ("to_lower", "lower tolower to_lowercase"),
    ("to_upper", "upper toupper to_uppercase"),
    ("trim", "strip trimws"),
    ("replace_all", "gsub str_replace str_replace_all"),
    ("matches", "grepl str_detect"),
    ("extract", "str_extract"),
    ("sub_string", "substr substring str_sub"),
    ("len_chars", "nchar str_length"),
    ("split", "strsplit str_split"),
    // Networks and pictures
    ("correlation_graph", "cor corr corrcoef correlate pearsonr spearmanr"),
    ("graph", "Graph DiGraph from_pandas_edgelist graph_from_data_frame"),
    ("num_nodes", "number_of_nodes vcount"),
    ("num_links", "number_of_edges ecount"),
    ("components", "connected_components"),
    ("communities", "louvain leiden cluster_louvain cluster_leiden"),
    ("enrich", "enricher enrichGO"),
    ("plot_histogram", "hist histplot geom_histogram"),
    ("plot", "draw"),
    ("display", "show View"),
];

/// Our functions and properties that others call `name`.
fn ours(name: &str) -> impl Iterator<Item = &'static Function> {
    let has_name = |theirs: &str| theirs.split(' ').any(|alias| alias == name);
    let entry = ALIASES.iter().find(|(_, theirs)| has_name(theirs));
    bindings::all().filter(move |function| entry.is_some_and(|(ours, _)| function.name == *ours))
}

fn advice(function: &Function) -> String {
    let name = quoted(function.name);
    match function.form {
        Form::Property => format!("try {name}, which is a property and has no brackets"),
        _ => format!(
            "try {name}, which `hcscript doc {}` describes",
            function.name
        ),
    }
}

/// A hint at our function or property for `name`, if that is what others call one.
pub(super) fn hint(name: &str) -> Option<String> {
    ours(name).next().map(advice)
}

/// [`hint`], if ours takes a value of the type `owner`.
pub(super) fn member_hint(owner: &str, name: &str) -> Option<String> {
    let takes_owner = |function: &&Function| {
        let first = function.parameters.first();
        first.is_some_and(|parameter| parameter.type_name == owner)
    };
    ours(name).find(takes_owner).map(advice)
}

/// A hint at our word for a constant of Python or R.
pub(super) fn constant_hint(name: &str) -> Option<&'static str> {
    match name {
        "True" | "TRUE" => Some("write true"),
        "False" | "FALSE" => Some("write false"),
        "None" | "NULL" | "NA" => Some("a missing value is written ()"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_alias_leads_to_the_function_that_it_is_listed_under() {
        for (ours, theirs) in ALIASES {
            for alias in theirs.split(' ') {
                let hint = hint(alias).unwrap_or_default();
                assert!(hint.contains(&quoted(ours)), "{alias} gives {hint:?}");
            }
        }
    }
}
