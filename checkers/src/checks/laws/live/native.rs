//! A live domain in Rust.

use std::sync::Arc;
use std::time::Duration;

use alphagamma_domains::lattice::Domain;
use rustc_hash::FxHashMap;

use super::description::{Declaration, Declared, Meaning, Method};
use super::subject::{Answer, Element, Patience, Point, Request, Source, Subject};
use crate::checks::laws::operation::Few;
use crate::checks::laws::stock::{Concrete, StockError};
use crate::engine::{Broken, catch};

/// From elements, a variable and the numbers of an expression to the elements of the result.
type Transformer<E> = Box<dyn Fn(&[&E], usize, &[i128]) -> Vec<E> + Send + Sync>;
type Function<V> = Box<dyn Fn(&[V]) -> Option<V> + Send + Sync>;
type Predicate<E> = Box<dyn Fn(&E) -> bool + Send + Sync>;

/// How a transformer was given.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Function(usize),
    Test,
    Statement,
}

struct Offered<D: Domain> {
    name: String,
    shape: Shape,
    transformer: Transformer<D::Element>,
    concrete: Option<Function<D::Value>>,
}

/// A [`Domain`] with its transformers, to be checked by [`Laws::live`](crate::laws::Laws::live) at full
/// width and with no list of elements. It needs [`Domain::singleton`] and a join.
///
/// ```
/// use alphagamma::domains::numeric::known_bits::{self, KnownBits};
/// use alphagamma::laws::{Laws, Live, Settings};
///
/// let domain = Live::new(KnownBits::new(64), "u64").binary("xor", known_bits::xor);
/// let mut settings = Settings::default();
/// settings.cases = 5000;
/// Laws::with_settings("known-bits", settings).live(domain)?.report().assert();
/// # Ok::<(), alphagamma::laws::StockError>(())
/// ```
pub struct Live<D: Domain> {
    domain: D,
    values: String,
    operations: Vec<Offered<D>>,
    reduce: Option<Transformer<D::Element>>,
    valid: Option<Predicate<D::Element>>,
}

impl<D: Domain<Value: Concrete, Element: Send> + Send + Sync + 'static> Live<D> {
    /// `values` is `uN` or `iN` for words of 1 to 64 bits, `int` or `f64`. A domain whose values are
    /// arrays is relational.
    pub fn new(domain: D, values: &str) -> Self {
        Live { domain, values: values.into(), operations: Vec::new(), reduce: None, valid: None }
    }

    fn with(mut self, name: &str, shape: Shape, transformer: Transformer<D::Element>) -> Self {
        self.operations.push(Offered { name: name.into(), shape, transformer, concrete: None });
        self
    }

    /// The transformer of a stock operation of one argument, such as `neg` or `zext-32`.
    pub fn unary(self, name: &str, f: impl Fn(&D::Element) -> D::Element + Send + Sync + 'static) -> Self {
        self.with(name, Shape::Function(1), Box::new(move |a, _, _| vec![f(a[0])]))
    }

    /// The transformer of a stock operation of two arguments, such as `add`.
    pub fn binary(
        self,
        name: &str,
        f: impl Fn(&D::Element, &D::Element) -> D::Element + Send + Sync + 'static,
    ) -> Self {
        self.with(name, Shape::Function(2), Box::new(move |a, _, _| vec![f(a[0], a[1])]))
    }

    /// The refinement of both arguments by a stock test, such as `assume-slt`.
    pub fn test(
        self,
        name: &str,
        f: impl Fn(&D::Element, &D::Element) -> [D::Element; 2] + Send + Sync + 'static,
    ) -> Self {
        self.with(name, Shape::Test, Box::new(move |a, _, _| f(a[0], a[1]).into()))
    }

    /// An operation of your own, of 1 to 3 arguments. `concrete` answers `None` where it is undefined.
    pub fn own(
        mut self,
        name: &str,
        arity: usize,
        concrete: impl Fn(&[D::Value]) -> Option<D::Value> + Send + Sync + 'static,
        f: impl Fn(&[&D::Element]) -> D::Element + Send + Sync + 'static,
    ) -> Self {
        let transformer: Transformer<D::Element> = Box::new(move |a, _, _| vec![f(a)]);
        let (name, shape) = (name.into(), Shape::Function(arity));
        self.operations.push(Offered { name, shape, transformer, concrete: Some(Box::new(concrete)) });
        self
    }

    /// For a relational domain, the transformer of `assign`, `forget` or a test against 0. It gets the
    /// index of a variable, and a linear expression as its coefficients followed by its constant.
    pub fn statement(
        self,
        name: &str,
        f: impl Fn(&D::Element, usize, &[i128]) -> D::Element + Send + Sync + 'static,
    ) -> Self {
        self.with(name, Shape::Statement, Box::new(move |a, variable, sum| vec![f(a[0], variable, sum)]))
    }

    /// A reduction, which must keep γ.
    pub fn reduce(self, f: impl Fn(&D::Element) -> D::Element + Send + Sync + 'static) -> Self {
        Live { reduce: Some(Box::new(move |a, _, _| vec![f(a[0])])), ..self }
    }

    /// Which elements are well formed. Every result must be.
    pub fn valid(self, f: impl Fn(&D::Element) -> bool + Send + Sync + 'static) -> Self {
        Live { valid: Some(Box::new(f)), ..self }
    }

    fn declaration(&self) -> Declaration {
        let domain = &self.domain;
        let zero = || domain.singleton(&D::Value::from_numbers(&[0; 3])?);
        let offers = |f: &dyn Fn(&D::Element) -> Option<D::Element>| {
            catch(|| zero().and_then(|a| f(&a)).is_some()).unwrap_or(true)
        };
        let methods = [
            ("leq", true),
            ("top", offers(&|_| domain.top())),
            ("bottom", offers(&|_| domain.bottom())),
            ("meet", offers(&|a| domain.meet(a, a))),
            ("widen", offers(&|a| domain.widen(a, a))),
            ("narrow", offers(&|a| domain.narrow(a, a))),
            ("reduce", self.reduce.is_some()),
            ("valid", self.valid.is_some()),
        ];
        let declared = |it: &Offered<D>| match (it.shape, &it.concrete) {
            (Shape::Function(arity), Some(_)) => Declared::Own { name: it.name.clone(), arity },
            _ => Declared::Stock(it.name.clone()),
        };
        Declaration {
            values: self.values.clone(),
            variables: Some(D::Value::VARIABLES),
            methods: methods.iter().filter(|method| method.1).map(|method| method.0.into()).collect(),
            operations: self.operations.iter().map(declared).collect(),
            ordered: domain.expects_ordered(),
        }
    }

    pub(super) fn source(self) -> Result<Source, StockError> {
        let about = self.declaration().understood().map_err(StockError::Declaration)?;
        for (offered, (name, meaning)) in self.operations.iter().zip(&about.operations) {
            let (shape, method) = match meaning {
                Meaning::Stock(stock) if stock.is_test => (Shape::Test, "test"),
                Meaning::Stock(stock) => (Shape::Function(stock.arity), ["unary", "binary"][stock.arity - 1]),
                Meaning::Own(arity) => (Shape::Function(*arity), "own"),
                _ => (Shape::Statement, "statement"),
            };
            if offered.shape != shape {
                let why = format!("the transformer of `{name}` must be given to `Live::{method}`");
                return Err(StockError::Declaration(why));
            }
        }
        let live = Arc::new(self);
        let start = move || -> Result<Box<dyn Subject>, Broken> {
            Ok(Box::new(Native {
                live: Arc::clone(&live),
                elements: Vec::new(),
                numbers: FxHashMap::default(),
            }))
        };
        Ok(Source { about: Arc::new(about), start: Box::new(start), timeout: Duration::ZERO })
    }
}

struct Native<D: Domain> {
    live: Arc<Live<D>>,
    elements: Vec<(D::Element, Arc<str>)>,
    /// Elements have no hash, so they are looked up by how they print.
    numbers: FxHashMap<Arc<str>, Element>,
}

impl<D: Domain<Value: Concrete>> Native<D> {
    fn intern(&mut self, element: D::Element) -> Element {
        let text: Arc<str> = format!("{element:?}").into();
        let known = self.numbers.get(&text).filter(|number| self.elements[**number as usize].0 == element);
        known.copied().unwrap_or_else(|| {
            self.numbers.insert(Arc::clone(&text), self.elements.len() as Element);
            self.elements.push((element, text));
            self.elements.len() as Element - 1
        })
    }

    fn answer(&mut self, request: &Request) -> Option<Answer> {
        let (live, domain) = (&*self.live, &self.live.domain);
        let value = |point: &Point| D::Value::from_numbers(&point.at).filter(|_| point.scale == 0);
        let element = |number: &Element| &self.elements[*number as usize].0;
        let results = match request {
            Request::Singleton(point) => vec![domain.singleton(&value(point)?)?],
            Request::Contains(a, point) => {
                return Some(Answer::Truth(domain.contains(element(a), &value(point)?)));
            }
            Request::Concrete(index, x) => {
                let x: Vec<_> = x.chunks(1).map(D::Value::from_numbers).collect::<Option<_>>()?;
                return live.operations[*index].concrete.as_ref()?(&x)?.number().map(Answer::Value);
            }
            Request::Call(method, a, linear) => {
                let a: Few<&D::Element> = a.iter().map(element).collect();
                match method {
                    Method::Leq => return Some(Answer::Truth(domain.leq(a[0], a[1]))),
                    Method::Valid => return Some(Answer::Truth(live.valid.as_ref()?(a[0]))),
                    Method::Top => vec![domain.top()?],
                    Method::Bottom => vec![domain.bottom()?],
                    Method::Join => vec![domain.join(a[0], a[1])?],
                    Method::Meet => vec![domain.meet(a[0], a[1])?],
                    Method::Widen => vec![domain.widen(a[0], a[1])?],
                    Method::Narrow => vec![domain.narrow(a[0], a[1])?],
                    Method::Reduce => live.reduce.as_ref()?(&a, 0, &[]),
                    Method::Operation(index) => {
                        let given = linear.map(|it| (it.variable, it.numbers(D::Value::VARIABLES)));
                        let (variable, sum) = given.unwrap_or_default();
                        (live.operations[*index].transformer)(&a, variable, &sum)
                    }
                    Method::Singleton | Method::Contains | Method::Concrete => return None,
                }
            }
        };
        Some(Answer::Elements(results.into_iter().map(|result| self.intern(result)).collect()))
    }
}

impl<D: Domain<Value: Concrete, Element: Send> + Send + Sync> Subject for Native<D> {
    fn ask(&mut self, requests: &[Request], _: Patience) -> Result<Vec<Answer>, Broken> {
        let answer = |request| match catch(|| self.answer(request)) {
            Ok(answer) => answer.unwrap_or(Answer::Nothing),
            Err(panic) => Answer::Raised(panic.into()),
        };
        Ok(requests.iter().map(answer).collect())
    }

    fn text(&self, element: Element) -> Arc<str> {
        Arc::clone(&self.elements[element as usize].1)
    }

    fn show(&self, element: Element) -> String {
        let (element, text) = &self.elements[element as usize];
        catch(|| self.live.domain.show(element)).unwrap_or_else(|_| text.to_string())
    }

    fn forget(&mut self) {
        self.elements.clear();
        self.numbers.clear();
    }
}
