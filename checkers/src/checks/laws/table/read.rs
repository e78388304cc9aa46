//! Reads a table from JSON, and refuses one that does not define a domain.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use serde_json::Value;

use super::json::{self, Node, excerpt};
use super::numbers::Numbers;
use super::{Concrete, Problem, Rows, Table, TableError, Tabulated, TabulatedOperation};

const ELEMENTS: usize = 1024;
const VALUES: usize = 4096;
const ARGUMENTS: usize = 4;
const OPERATIONS: usize = 256;

const KEYS: &[&str] = &[
    "version",
    "values",
    "concrete",
    "sample",
    "elements",
    "leq",
    "join",
    "meet",
    "widen",
    "narrow",
    "ordered",
    "operations",
];

type Read<T> = Result<T, TableError>;

/// Turns an entry of a row into an index.
type Entry<'a, T> = &'a dyn Fn(&Node) -> Read<T>;

pub(super) fn read(text: &str) -> Read<Table> {
    Node::root(&Value::Null).at_most(text.len(), Table::MAX_BYTES, "bytes")?;
    let document = json::parse(text.trim_start_matches('\u{feff}'))?;
    let root = Node::root(&document);
    if let Some(version) = root.optional("version").filter(|version| *version.value != 1) {
        return Err(version.error(Problem::Version(excerpt(version.value))));
    }
    root.only(KEYS)?;
    let names = Names::new(&root)?;
    let gamma = names.gamma(&root)?;
    let above = names.order(&root, &gamma)?;
    let flag = |key| {
        root.optional(key)
            .map_or(Ok(false), |it| it.value.as_bool().ok_or_else(|| it.expected("true or false")))
    };
    let is_ordered = flag("ordered")?;
    let binary = |key: &str, is_needed: &dyn Fn(&[usize]) -> bool| {
        root.optional(key).map_or(Ok(Rows::default()), |rows| names.total(&rows, 2, None, is_needed))
    };
    let domain = Tabulated {
        join: binary("join", &|_| true)?,
        meet: binary("meet", &|_| true)?,
        widen: binary("widen", &|a| !is_ordered || above[a[0]][a[1]])?,
        narrow: binary("narrow", &|a| !is_ordered || above[a[1]][a[0]])?,
        names: names.elements.iter().map(|name| name.to_string()).collect(),
        values: names.values.iter().map(|value| excerpt(value)).collect(),
        holders: (0..names.values.len()).map(|x| gamma.iter().positions(|set| set[x]).collect()).collect(),
        heights: above.iter().map(|set| set.count_ones(..)).collect(),
        is_order_given: root.optional("leq").is_some(),
        is_ordered,
        is_sample: flag("sample")? || names.numbers.as_ref().is_some_and(|it| !it.are_all()),
        gamma,
        above,
    };
    let mut operations = Vec::new();
    if let Some(all) = root.optional("operations") {
        all.at_most(all.entries()?.len(), OPERATIONS, "operations")?;
        operations =
            all.entries()?.map(|(name, node)| names.operations(name, &node)).flatten_ok().try_collect()?;
    }
    Ok(Table { domain, operations })
}

/// The elements and the values, in the order of the file, and the index of each.
#[derive(Default)]
struct Names<'a> {
    elements: Vec<&'a str>,
    element_indices: HashMap<&'a str, usize>,
    values: Vec<&'a Value>,
    value_indices: HashMap<&'a Value, usize>,
    numbers: Option<Numbers>,
}

impl<'a> Names<'a> {
    fn new(root: &Node<'a>) -> Read<Self> {
        let elements = root.required("elements")?;
        match elements.entries()?.len() {
            0 => return Err(elements.expected("at least one element")),
            count => elements.at_most(count, ELEMENTS, "elements")?,
        }
        let mut names =
            Names { elements: elements.entries()?.map(|(name, _)| name).collect(), ..Names::default() };
        names.element_indices = names.elements.iter().copied().zip(0..).collect();
        let lists = match root.optional("concrete") {
            Some(list) => vec![list],
            None => elements.entries()?.map(|(_, list)| list).collect(),
        };
        for list in lists {
            for item in list.items()? {
                names.value_indices.entry(item.value).or_insert_with(|| {
                    names.values.push(item.value);
                    names.values.len() - 1
                });
                list.at_most(names.values.len(), VALUES, "concrete values")?;
            }
        }
        names.numbers = root.optional("values").map(|node| Numbers::new(&node, &names.values)).transpose()?;
        Ok(names)
    }

    fn element(&self, node: &Node) -> Read<usize> {
        let name = node.value.as_str().ok_or_else(|| node.expected("the name of an element"))?;
        self.element_indices
            .get(name)
            .copied()
            .ok_or_else(|| node.error(Problem::UnknownElement(excerpt(node.value))))
    }

    fn value(&self, node: &Node) -> Read<usize> {
        self.value_indices
            .get(node.value)
            .copied()
            .ok_or_else(|| node.error(Problem::UnknownValue(excerpt(node.value))))
    }

    fn gamma(&self, root: &Node) -> Read<Vec<FixedBitSet>> {
        let set = |(_, list): (&str, Node)| list.items()?.map(|item| self.value(&item)).collect::<Read<_>>();
        root.required("elements")?.entries()?.map(set).collect()
    }

    /// For each element, those at or above it.
    fn order(&self, root: &Node, gamma: &[FixedBitSet]) -> Read<Vec<FixedBitSet>> {
        let Some(pairs) = root.optional("leq") else {
            return Ok(gamma.iter().map(|a| gamma.iter().positions(|b| a.is_subset(b)).collect()).collect());
        };
        let mut above = vec![FixedBitSet::with_capacity(gamma.len()); gamma.len()];
        for pair in pairs.items()? {
            let pair = entries(&pair, 2)?;
            above[self.element(&pair[0])?].insert(self.element(&pair[1])?);
        }
        Ok(above)
    }

    /// Rows of elements, with one for each tuple of arguments that `is_needed`.
    /// Where a result is a pair, it is the one on `side`.
    fn total(
        &self,
        list: &Node,
        arity: usize,
        side: Option<usize>,
        is_needed: &dyn Fn(&[usize]) -> bool,
    ) -> Read<Rows> {
        let result = |node: &Node| match side {
            _ if node.value.is_null() => Ok(None),
            Some(side) => self.element(&entries(node, 2)?[side]).map(Some),
            None => self.element(node).map(Some),
        };
        let rows = rows(list, arity, &|node| self.element(node), &result)?;
        let mut tuples = (0..arity).map(|_| 0..self.elements.len()).multi_cartesian_product();
        if let Some(missing) = tuples.find(|a| is_needed(a) && !rows.contains_key(&a[..])) {
            let missing: Value = missing.iter().map(|a| self.elements[*a]).collect();
            return Err(list.error(Problem::MissingRow(excerpt(&missing))));
        }
        Ok(rows)
    }

    /// One operation, or for a stock test one for each argument that it refines.
    fn operations(&self, name: &str, node: &Node) -> Read<Vec<TabulatedOperation>> {
        node.only(&["concrete", "abstract"])?;
        let list = node.required("abstract")?;
        let first = list.items()?.next().ok_or_else(|| list.expected("at least one row"))?;
        let arity =
            first.items()?.len().checked_sub(1).ok_or_else(|| first.expected("arguments and a result"))?;
        first.at_most(arity, ARGUMENTS, "arguments")?;
        if let Some(numbers) = self.numbers.as_ref().filter(|_| node.value.get("concrete").is_none()) {
            let stock = numbers.stock(name, node)?;
            entries(&first, stock.arity + 1)?;
            let sides =
                if stock.is_test { vec![(Some(0), "[0]"), (Some(1), "[1]")] } else { vec![(None, "")] };
            let refined = |(side, suffix): (Option<usize>, &str)| {
                let concrete = Some(Concrete::Stock(numbers.clone(), stock, side.unwrap_or(0)));
                let transformer = self.total(&list, arity, side, &|_| true)?;
                Ok(TabulatedOperation { name: format!("{name}{suffix}"), arity, concrete, transformer })
            };
            return sides.into_iter().map(refined).collect();
        }
        let transformer = self.total(&list, arity, None, &|_| true)?;
        let result = |node: &Node| Ok(self.value_indices.get(node.value).copied());
        let concrete = match node.value.get("concrete") {
            Some(_) => Some(Concrete::Rows(rows(
                &node.required("concrete")?,
                arity,
                &|node| self.value(node),
                &result,
            )?)),
            None => None,
        };
        Ok(vec![TabulatedOperation { name: name.into(), arity, concrete, transformer }])
    }
}

fn entries<'a>(row: &Node<'a>, expected: usize) -> Read<Vec<Node<'a>>> {
    match row.items()?.len() {
        found if found == expected => Ok(row.items()?.collect()),
        found => Err(row.error(Problem::Arity { expected, found })),
    }
}

/// A function, each of whose rows is `arity` arguments and a result. A row may be repeated.
fn rows(list: &Node, arity: usize, argument: Entry<usize>, result: Entry<Option<usize>>) -> Read<Rows> {
    let mut rows = HashMap::new();
    for (index, row) in list.items()?.enumerate() {
        let row_entries = entries(&row, arity + 1)?;
        let (arguments, last) =
            (row_entries[..arity].iter().map(argument).try_collect()?, &row_entries[arity]);
        let (earlier, written, _) = *rows.entry(arguments).or_insert((index, last.value, result(last)?));
        if written != last.value {
            return Err(row.error(Problem::ConflictingRow(earlier)));
        }
    }
    Ok(rows.into_iter().map(|(arguments, (.., result))| (arguments, result)).collect())
}
