//! What a live domain says of itself.

use itertools::Itertools;
use serde::Deserialize;

use crate::checks::laws::stock::{Stock, Values};
use crate::engine::printable;

/// The most operations of one domain.
const OPERATIONS: usize = 256;

/// What can be asked of a live domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Method {
    Singleton,
    Join,
    Contains,
    Concrete,
    Top,
    Bottom,
    Leq,
    Meet,
    Widen,
    Narrow,
    Reduce,
    Valid,
    /// The transformer of the operation with this index.
    Operation(usize),
}

/// The first [`ALWAYS`] need not be declared.
const METHODS: [(Method, &str); 12] = [
    (Method::Singleton, "singleton"),
    (Method::Join, "join"),
    (Method::Contains, "contains"),
    (Method::Concrete, "concrete"),
    (Method::Top, "top"),
    (Method::Bottom, "bottom"),
    (Method::Leq, "leq"),
    (Method::Meet, "meet"),
    (Method::Widen, "widen"),
    (Method::Narrow, "narrow"),
    (Method::Reduce, "reduce"),
    (Method::Valid, "valid"),
];
const ALWAYS: usize = 4;

/// What an operation means.
#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    Stock(Stock),
    /// The subject computes it, from so many arguments.
    Own(usize),
    /// On states: a variable gets the value of a linear expression.
    Assign,
    /// On states: this test holds between a linear expression and 0.
    Assume(Stock),
    /// On states: a variable gets any value.
    Forget,
}

/// An operation as it is declared.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "an operation must be a name, or {\"name\": NAME, \"arity\": N}")]
pub(super) enum Declared {
    Stock(String),
    Own { name: String, arity: usize },
}

/// The answer to `describe`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(expecting = "an object with the key \"values\"")]
pub(super) struct Declaration {
    pub values: String,
    pub variables: Option<usize>,
    #[serde(default)]
    pub methods: Vec<String>,
    #[serde(default)]
    pub operations: Vec<Declared>,
    #[serde(default)]
    pub ordered: bool,
}

/// A declaration that makes sense.
#[derive(Clone, Debug)]
pub(super) struct Description {
    pub values: Values,
    /// 1, unless the domain is relational.
    pub variables: usize,
    /// All that it offers, the operations last.
    pub methods: Vec<Method>,
    pub operations: Vec<(String, Meaning)>,
    /// Whether `widen` needs its first argument below its second.
    pub is_ordered: bool,
}

impl Declaration {
    pub fn understood(&self) -> Result<Description, String> {
        let values = self.values.parse::<Values>().map_err(|error| error.to_string())?;
        let variables = self.variables.unwrap_or(1);
        if !(1..=3).contains(&variables) || (variables > 1 && values == Values::Floats) {
            return Err("a relational domain has 2 or 3 variables, which hold integers or words".into());
        }
        if self.operations.len() > OPERATIONS {
            return Err(format!("it has more than {OPERATIONS} operations"));
        }
        if let Some(name) = self.methods.iter().find(|name| METHODS.iter().all(|known| known.1 != *name)) {
            let known = METHODS[ALWAYS..].iter().map(|known| known.1).join(", ");
            return Err(format!("`{}` is no method; those are {known}", printable(name)));
        }
        let operations: Vec<_> =
            self.operations.iter().map(|it| it.meaning(values, variables)).try_collect()?;
        if let Some(name) = operations.iter().map(|(name, _)| name).duplicates().next() {
            return Err(format!("the operation `{}` is there twice", printable(name)));
        }
        let optional =
            METHODS[ALWAYS..].iter().filter(|known| self.methods.iter().any(|name| name == known.1));
        let methods = METHODS[..ALWAYS].iter().chain(optional).map(|known| known.0);
        let methods = methods.chain((0..operations.len()).map(Method::Operation)).collect();
        Ok(Description { values, variables, methods, operations, is_ordered: self.ordered })
    }
}

impl Declared {
    fn meaning(&self, values: Values, variables: usize) -> Result<(String, Meaning), String> {
        let (Declared::Stock(name) | Declared::Own { name, .. }) = self;
        let (shown, stock) = (printable(name), Stock::named(values, name));
        let meaning = match (self, name.as_str()) {
            _ if name == "describe" || METHODS.iter().any(|known| known.1 == name) => {
                return Err(format!("`{name}` is a method, and cannot be an operation"));
            }
            (Declared::Stock(_), _) if variables == 1 => Meaning::Stock(stock.map_err(|error| {
                format!("{error}. One of your own is declared as {{\"name\": \"{shown}\", \"arity\": N}}")
            })?),
            (Declared::Own { arity: arity @ 1..=3, .. }, _) if variables == 1 => Meaning::Own(*arity),
            _ if variables == 1 => return Err(format!("`{shown}` must have 1 to 3 arguments")),
            (_, "assign") => Meaning::Assign,
            (_, "forget") => Meaning::Forget,
            _ => Meaning::Assume(stock.ok().filter(|stock| stock.is_test).ok_or_else(|| {
                format!("`{shown}` is no operation on states; those are assign, forget and the tests")
            })?),
        };
        Ok((name.clone(), meaning))
    }
}

impl Description {
    pub fn has(&self, method: Method) -> bool {
        self.methods.contains(&method)
    }

    pub fn name(&self, method: Method) -> &str {
        match method {
            Method::Operation(index) => &self.operations[index].0,
            _ => METHODS.iter().find(|known| known.0 == method).map_or("", |known| known.1),
        }
    }

    pub fn named(&self, name: &str) -> Option<Method> {
        self.methods.iter().copied().find(|method| self.name(*method) == name)
    }

    pub fn meaning(&self, method: Method) -> Option<Meaning> {
        if let Method::Operation(index) = method { Some(self.operations[index].1) } else { None }
    }

    pub fn stock(&self, method: Method) -> Option<Stock> {
        if let Meaning::Stock(stock) = self.meaning(method)? { Some(stock) } else { None }
    }

    /// Whether it refines two elements, and answers with both.
    pub fn is_test(&self, method: Method) -> bool {
        self.stock(method).is_some_and(|stock| stock.is_test)
    }

    /// Whether its result is an element of another width.
    pub fn is_cast(&self, method: Method) -> bool {
        self.stock(method).is_some_and(|stock| stock.result != self.values)
    }

    /// How many elements it takes.
    pub fn arity(&self, method: Method) -> usize {
        match (method, self.meaning(method)) {
            (_, Some(Meaning::Stock(Stock { arity, .. }) | Meaning::Own(arity))) => arity,
            (Method::Singleton | Method::Concrete | Method::Top | Method::Bottom, _) => 0,
            (Method::Join | Method::Leq | Method::Meet | Method::Widen | Method::Narrow, _) => 2,
            _ => 1,
        }
    }

    /// The methods that answer with elements.
    pub fn builders(&self) -> impl Iterator<Item = Method> + Clone {
        let asks = [Method::Contains, Method::Concrete, Method::Leq, Method::Valid];
        self.methods.iter().copied().filter(move |method| !asks.contains(method))
    }

    /// Every value, simplest first, if they are few enough to ask about each.
    pub fn all_values(&self) -> Option<Vec<i128>> {
        let bits = self.values.bits().filter(|bits| *bits <= 6 && self.variables == 1)?;
        Some((0..1 << bits).map(|n| self.values.wrap(n)).sorted_by_key(|n| self.values.weight(*n)).collect())
    }
}
