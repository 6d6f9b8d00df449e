//! The key of `best-first`. `evalexpr` parses it, and its tree becomes nested closures, which are
//! much faster than the library's interpreter and compute in `f64` throughout.

use evalexpr::{Node, Operator, build_operator_tree};

/// It bounds the depth of the recursion.
const MOST_CHARACTERS: usize = 1000;

const CONDITION: &str = "a condition is written `if(a < b, x, y)`, with < <= > >= == != && or ||";
const OPERATORS: &str = "a formula has + - * /, sqrt(x), min(x, y), max(x, y) and if(a < b, x, y)";

/// The values that a formula can name.
pub(super) struct Variables {
    pub(super) g: f64,
    pub(super) h: f64,
    pub(super) w: f64,
    pub(super) h0: f64,
}

type Function<T> = Box<dyn Fn(&Variables) -> T + Send + Sync>;
type Compiled<T> = Result<Function<T>, String>;

pub(super) struct Formula(Function<f64>);

impl Formula {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        if text.len() > MOST_CHARACTERS {
            return Err(format!(
                "a formula has at most {MOST_CHARACTERS} characters"
            ));
        }
        let tree = build_operator_tree(text);
        number(&tree.map_err(|_| format!("this is not a formula; {OPERATORS}"))?).map(Self)
    }

    pub(super) fn value(&self, variables: &Variables) -> f64 {
        self.0(variables)
    }
}

/// The operator and operands of `node`, inside any parentheses.
fn parts(node: &Node) -> (&Operator, &[Node]) {
    match (node.operator(), node.children()) {
        (Operator::RootNode, [inner]) => parts(inner),
        parts => parts,
    }
}

fn number(node: &Node) -> Compiled<f64> {
    match parts(node) {
        (Operator::Const { value }, []) => {
            let value = (value.as_number()).map_err(|_| format!("`{value}` is not a number"))?;
            Ok(Box::new(move |_| value))
        }
        (Operator::VariableIdentifierRead { identifier }, []) => variable(identifier),
        (Operator::FunctionIdentifier { identifier }, [argument]) => match parts(argument) {
            (Operator::Tuple, arguments) => call(identifier, arguments),
            _ => call(identifier, std::slice::from_ref(argument)),
        },
        (Operator::Neg, [a]) => unary(number(a)?, |a| -a),
        (Operator::Add, [a, b]) => binary(number(a)?, number(b)?, |a, b| a + b),
        (Operator::Sub, [a, b]) => binary(number(a)?, number(b)?, |a, b| a - b),
        (Operator::Mul, [a, b]) => binary(number(a)?, number(b)?, |a, b| a * b),
        (Operator::Div, [a, b]) => binary(number(a)?, number(b)?, |a, b| a / b),
        _ if comparison(node).is_some() => Err(CONDITION.to_owned()),
        _ => Err(format!("this is not a formula; {OPERATORS}")),
    }
}

fn variable(name: &str) -> Compiled<f64> {
    Ok(match name {
        "g" => Box::new(|variables| variables.g),
        "h" => Box::new(|variables| variables.h),
        "w" => Box::new(|variables| variables.w),
        "h0" => Box::new(|variables| variables.h0),
        _ => return Err(format!("unknown variable `{name}`; use g, h, w or h0")),
    })
}

fn call(name: &str, arguments: &[Node]) -> Compiled<f64> {
    match (name, arguments) {
        ("sqrt", [a]) => unary(number(a)?, f64::sqrt),
        ("min" | "max", [first, rest @ ..]) if !rest.is_empty() => {
            let pick = if name == "min" { f64::min } else { f64::max };
            (rest.iter()).try_fold(number(first)?, |a, b| binary(a, number(b)?, pick))
        }
        ("if", [test, a, b]) => {
            let (test, a, b) = (condition(test)?, number(a)?, number(b)?);
            Ok(Box::new(move |at| if test(at) { a(at) } else { b(at) }))
        }
        ("sqrt" | "min" | "max" | "if", _) => Err(format!(
            "`{name}` has the wrong number of arguments; {OPERATORS}"
        )),
        _ => Err(format!("`{name}` is not a function; {OPERATORS}")),
    }
}

fn condition(node: &Node) -> Compiled<bool> {
    match (parts(node), comparison(node)) {
        ((Operator::And, [a, b]), _) => binary(condition(a)?, condition(b)?, |a, b| a && b),
        ((Operator::Or, [a, b]), _) => binary(condition(a)?, condition(b)?, |a, b| a || b),
        ((_, [a, b]), Some(holds)) => binary(number(a)?, number(b)?, move |a, b| holds(&a, &b)),
        _ => Err(CONDITION.to_owned()),
    }
}

fn comparison(node: &Node) -> Option<fn(&f64, &f64) -> bool> {
    Some(match parts(node).0 {
        Operator::Lt => f64::lt,
        Operator::Leq => f64::le,
        Operator::Gt => f64::gt,
        Operator::Geq => f64::ge,
        Operator::Eq => f64::eq,
        Operator::Neq => f64::ne,
        _ => return None,
    })
}

#[expect(clippy::unnecessary_wraps, reason = "it ends the arms of a match")]
fn unary(a: Function<f64>, apply: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Compiled<f64> {
    Ok(Box::new(move |at| apply(a(at))))
}

#[expect(clippy::unnecessary_wraps, reason = "it ends the arms of a match")]
fn binary<A: 'static, T>(
    a: Function<A>,
    b: Function<A>,
    apply: impl Fn(A, A) -> T + Send + Sync + 'static,
) -> Compiled<T> {
    Ok(Box::new(move |at| apply(a(at), b(at))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[expect(clippy::float_cmp, reason = "each value is exact")]
    fn a_formula_has_the_value_that_arithmetic_gives() {
        let (g, h, w, h0) = (6.0, 4.0, 1.5, 16.0);
        for (text, value) in [
            ("g + w*h", 12.0),
            ("g - h - 1", 1.0),
            ("g / h * 2", 3.0),
            ("1/2 + 1e-1*10", 1.5),
            ("-g * -(h + 1)", 30.0),
            ("sqrt(h0) + 1", 5.0),
            ("min(g, max(h, 5), 9) * 2", 10.0),
            ("max(1, min(g, h) + 1)", 5.0),
            ("if(g < h, g + h, (g + (2*w - 1)*h) / w)", 14.0 / 1.5),
            ("if(g >= 6 && (h != 4 || w == 1.5),\n\t1, 2)", 1.0),
        ] {
            let formula = Formula::parse(text).unwrap();
            assert_eq!(formula.value(&Variables { g, h, w, h0 }), value, "{text}");
        }
    }

    #[test]
    fn what_is_no_formula_is_refused() {
        let long = "(".repeat(5000);
        for text in [
            "",
            "()",
            "g +",
            "+ g h",
            "g h",
            "2g",
            "2 g",
            "(g",
            "g)",
            "g, h",
            "g; h",
            "g = 1",
            "x",
            "g ^ 2",
            "g < h",
            "true",
            "\"g\"",
            "sqrt()",
            "min(g)",
            "min(g,)",
            "log(g)",
            "2(g)",
            "if(g, 1, 2)",
            "if(g < h, 1)",
            "(g)(h)",
            "g < h ? 1 : 2",
            &long,
        ] {
            assert!(Formula::parse(text).is_err(), "{text}");
        }
    }
}
