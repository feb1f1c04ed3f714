//! WGSL's rule against two ways to one variable in a call, if either writes. naga does not check
//! it, browsers do, and OpenGL passes copies and so gets another result.

use std::collections::HashSet;

use naga::{
    Block, Expression, Function, GlobalVariable, Handle, LocalVariable, Module, Span, Statement,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Root {
    Local(Handle<LocalVariable>),
    Global(Handle<GlobalVariable>),
    Argument(u32),
}

#[derive(Default)]
struct Uses {
    globals: HashSet<Root>,
    written: HashSet<Root>,
}

/// The first call that breaks the rule.
pub(super) fn find(module: &Module) -> Option<Span> {
    // A function comes after those that it calls.
    let mut earlier = Vec::new();
    for (_, function) in module.functions.iter() {
        let roots = function.expressions.iter().filter_map(|(at, _)| root(module, function, at));
        let globals = roots.filter(|root| matches!(root, Root::Global(_))).collect();
        let mut uses = Uses { globals, ..Uses::default() };
        for (statement, span) in statements(&function.body) {
            match statement {
                Statement::Store { pointer, .. } => {
                    uses.written.extend(root(module, function, *pointer))
                }
                Statement::Call { function: callee, arguments, .. } => {
                    let callee: &Uses = &earlier[callee.index()];
                    let passed = (0..).zip(arguments).filter_map(|(index, &argument)| {
                        Some((
                            root(module, function, argument)?,
                            callee.written.contains(&Root::Argument(index)),
                        ))
                    });
                    let mut ways: Vec<_> = callee
                        .globals
                        .iter()
                        .map(|&it| (it, callee.written.contains(&it)))
                        .collect();
                    for (root, writes) in passed {
                        if ways
                            .iter()
                            .any(|&(other, it_writes)| other == root && (writes || it_writes))
                        {
                            return Some(span);
                        }
                        ways.push((root, writes));
                    }
                    uses.globals.extend(&callee.globals);
                    uses.written.extend(
                        ways.into_iter().filter(|(_, writes)| *writes).map(|(root, _)| root),
                    );
                }
                _ => {}
            }
        }
        earlier.push(uses);
    }
    None
}

/// The variable that an expression points into, if it is a pointer.
fn root(module: &Module, function: &Function, expression: Handle<Expression>) -> Option<Root> {
    match function.expressions[expression] {
        Expression::Access { base, .. } | Expression::AccessIndex { base, .. } => {
            root(module, function, base)
        }
        Expression::LocalVariable(local) => Some(Root::Local(local)),
        Expression::GlobalVariable(global) => Some(Root::Global(global)),
        Expression::FunctionArgument(index) => {
            let ty = &module.types[function.arguments[index as usize].ty].inner;
            ty.pointer_space().map(|_| Root::Argument(index))
        }
        _ => None,
    }
}

fn statements(block: &Block) -> Vec<(&Statement, Span)> {
    let mut all = Vec::new();
    for (statement, span) in block.span_iter() {
        let inner = match statement {
            Statement::Block(block) => vec![block],
            Statement::If { accept, reject, .. } => vec![accept, reject],
            Statement::Loop { body, continuing, .. } => vec![body, continuing],
            Statement::Switch { cases, .. } => cases.iter().map(|case| &case.body).collect(),
            _ => Vec::new(),
        };
        all.push((statement, *span));
        all.extend(inner.into_iter().flat_map(statements));
    }
    all
}
