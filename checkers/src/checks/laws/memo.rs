//! The answers that were found sound for an image. Many inputs have the same image and the same
//! answer, and judging those again would ask γ and α the same questions.

/// The most words of images that are kept, which is to fit in a processor's cache.
const ROOM: usize = 1 << 17;

/// Each image has one place, which the latest takes.
pub(super) struct Memo<E> {
    images: Vec<u64>,
    /// With whether it is the best.
    answers: Vec<Option<(E, bool)>>,
    /// How many were put in. It has no places until they are many.
    count: usize,
}

impl<E> Default for Memo<E> {
    fn default() -> Self {
        Memo { images: Vec::new(), answers: Vec::new(), count: 0 }
    }
}

impl<E: Clone + PartialEq> Memo<E> {
    #[inline]
    fn place(&self, image: &[u64]) -> usize {
        let mix = |hash: u64, word: &u64| {
            (hash.rotate_left(29) ^ word ^ (word >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        (((image.iter().fold(0, mix) >> 32) * self.answers.len() as u64) >> 32) as usize
    }

    /// Whether `answer` is the best for `image`, if it is known to be sound.
    #[inline]
    pub fn get(&self, image: &[u64], answer: &E) -> Option<bool> {
        let place = self.place(image);
        let (known, is_best) = self.answers.get(place)?.as_ref()?;
        (self.images[place * image.len()..].iter().zip(image).all(|(x, y)| x == y) && known == answer)
            .then_some(*is_best)
    }

    #[inline]
    pub fn put(&mut self, image: &[u64], answer: E, is_best: bool) {
        self.count += 1;
        if self.count == 1000 {
            let places = (ROOM / 8).min(ROOM / image.len());
            (self.images, self.answers) = (vec![0; places * image.len()], vec![None; places]);
        }
        let place = self.place(image);
        if let Some(slot) = self.answers.get_mut(place) {
            *slot = Some((answer, is_best));
            self.images[place * image.len()..][..image.len()].copy_from_slice(image);
        }
    }
}
