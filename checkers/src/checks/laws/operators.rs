//! That join, meet, widening and narrowing lose no value. In a lattice with a monotone γ this follows
//! from the other laws, so it is checked only where soundness alone is asked for.

use super::erased::{self, Erased};
use super::tally::Case;
use super::{Counterexample, DomainSlice, Law, Laws};
use alphagamma_domains::lattice::Domain;

pub(super) fn check<D: Domain + 'static>(laws: &mut Laws, slice: &DomainSlice<D>) {
    type Operator<D, E> = fn(&D, &E, &E) -> Option<E>;
    let operators: [(&str, Operator<D, D::Element>); 4] =
        [("join", D::join), ("meet", D::meet), ("widen", D::widen), ("narrow", D::narrow)];
    let (domain, elements, label) = (&*slice.domain, &slice.elements, slice.label());
    let pool = erased::pool(&elements.pool);
    for (name, operator) in operators.into_iter().filter(|it| elements.offers(|a, b| it.1(domain, a, b))) {
        laws.forall((Law::Sound, Some(name), &label), (&pool, 2), &|a| {
            let a = &Erased::all::<D::Element>(a)[..];
            let is_in_order = match name {
                "widen" if domain.expects_ordered() => domain.leq(a[0], a[1]),
                "narrow" if domain.expects_ordered() => domain.leq(a[1], a[0]),
                _ => true,
            };
            if !is_in_order {
                return Some(Case::Vacuous);
            }
            let (result, needed) =
                (operator(domain, a[0], a[1])?, if matches!(name, "join" | "widen") { 1 } else { 2 });
            let is_kept = |x: &&D::Value| a.iter().filter(|a| domain.contains(a, x)).count() >= needed;
            let Some(lost) = slice.values.items.iter().filter(is_kept).find(|x| !domain.contains(&result, x))
            else {
                return Case::as_far_as(slice.has_all_values, Some(Case::Holds));
            };
            let (inputs, result, lost) =
                (elements.pool.show_all(a).join(", "), elements.show(&result), (slice.values.show)(lost));
            let case = Counterexample::new(format!("{name}({inputs}) = {result}, which leaves out {lost}"));
            Case::check(false, || Counterexample { witness: vec![lost], ..case.got(result) })
        });
    }
}
