//! What a script's syntax tree shows before it runs.

use rhai::{AST, ASTNode, Expr, FnCallExpr, FnPtr, Map, Position, Stmt};

/// The call at `node` with its place, and whether it has the form of a method.
fn call_at<'a>(node: &ASTNode<'a>) -> Option<(&'a FnCallExpr, Position, bool)> {
    match *node {
        ASTNode::Expr(Expr::FnCall(call, at)) | ASTNode::Stmt(Stmt::FnCall(call, at)) => {
            Some((call, *at, false))
        }
        ASTNode::Expr(Expr::MethodCall(call, at)) => Some((call, *at, true)),
        _ => None,
    }
}

/// The keys of all calls to `param`, unless the script may ask for others.
pub(in crate::script) fn literal_params(ast: &AST) -> Option<Vec<String>> {
    let mut keys = Vec::new();
    let is_plain = ast.walk(
        &mut |path| match (path.last(), path.last().and_then(call_at)) {
            // The walk does not enter the value of a `break`.
            (Some(ASTNode::Stmt(Stmt::Import(..) | Stmt::BreakLoop(Some(_), ..))), _) => false,
            (Some(ASTNode::Expr(Expr::DynamicConstant(value, _))), _) => value
                .read_lock::<FnPtr>()
                .is_none_or(|pointer| pointer.fn_name() != "param"),
            (_, Some((call, _, is_method))) => match (call.name.as_str(), call.args.first()) {
                ("param", Some(Expr::StringConstant(key, _))) if !is_method => {
                    keys.push(key.to_string());
                    true
                }
                (name, _) => !["param", "eval", "Fn"].contains(&name),
            },
            _ => true,
        },
    );
    keys.sort_unstable();
    keys.dedup();
    is_plain.then_some(keys)
}

/// The first call of a function or method that is not `known`.
pub(in crate::script) fn unknown_call(
    ast: &AST,
    known: impl Fn(&str) -> bool,
) -> Option<(String, Position)> {
    // A closure that a map holds is called as a method.
    let (mut keys, mut calls) = (Vec::new(), Vec::new());
    ast.walk(&mut |path| {
        match path.last() {
            Some(ASTNode::Expr(Expr::Map(map, _))) => {
                keys.extend(map.1.keys().map(ToString::to_string))
            }
            Some(ASTNode::Expr(Expr::DynamicConstant(value, _))) => {
                keys.extend(
                    value
                        .read_lock::<Map>()
                        .iter()
                        .flat_map(|map| map.keys())
                        .map(ToString::to_string),
                );
            }
            Some(ASTNode::Expr(Expr::Property(property, _))) => keys.push(property.2.to_string()),
            Some(ASTNode::Expr(Expr::StringConstant(text, _))) => keys.push(text.to_string()),
            node => calls.extend(node.and_then(call_at).and_then(|(call, at, is_method)| {
                let is_named =
                    call.namespace.is_empty() && call.name.starts_with(char::is_alphabetic);
                (is_named && !known(&call.name)).then(|| (call.name.to_string(), at, is_method))
            })),
        }
        true
    });
    let mut unknown = calls
        .into_iter()
        .filter(|(name, _, is_method)| !(*is_method && keys.contains(name)));
    unknown.next().map(|(name, at, _)| (name, at))
}

/// The place of the first call of the method `name` with a closure that captures variables.
pub(in crate::script) fn call_with_capture(ast: &AST, name: &str) -> Option<Position> {
    let mut place = None;
    ast.walk(&mut |path| {
        let call = path
            .last()
            .and_then(call_at)
            .filter(|(call, _, is_method)| *is_method && call.name == name);
        place = call
            .filter(|call| {
                call.0
                    .args
                    .iter()
                    .any(|argument| matches!(argument, Expr::Stmt(_)))
            })
            .map(|call| call.1);
        place.is_none()
    });
    place
}
