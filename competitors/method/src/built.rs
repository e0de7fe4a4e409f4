use crate::keys::{Bytes, Integers, Supplied};
use crate::library::{Form, Phases, Settings};
use crate::table::{Layout, Measured};
use crate::{Config, Error, Keys, Mode, loops};

/// What the loops around a function offer.
trait Answer {
    /// With a table, it answers what that holds at the function's values.
    fn answer(&self, mode: Mode, table: Option<&Measured>, keys: Keys, values: &mut [u64]);

    fn saved(&self) -> Option<Vec<u8>> {
        None
    }
}

impl<T: Fn(Mode, Option<&Measured>, Keys, &mut [u64])> Answer for T {
    fn answer(&self, mode: Mode, table: Option<&Measured>, keys: Keys, values: &mut [u64]) {
        self(mode, table, keys, values);
    }
}

/// A function of the form `F`. `S` saves it, and takes no space.
struct OfForm<F, S>(F, S);

impl<F: Form<Keys: Supplied>, S: Fn(&F) -> Option<Vec<u8>>> Answer for OfForm<F, S> {
    fn answer(&self, mode: Mode, table: Option<&Measured>, keys: Keys, values: &mut [u64]) {
        let function = &self.0;
        if F::HAS_BATCH && mode == Mode::Batch && table.is_none() {
            return function.get_batch(F::Keys::all(keys), &mut values[..keys.len()]);
        }
        answer_one_by_one::<F::Keys>(
            mode,
            table,
            F::Keys::all(keys),
            values,
            #[inline(always)]
            move |key| function.get(key).into().map_or(u64::MAX, |value| value as u64),
        );
    }

    fn saved(&self) -> Option<Vec<u8>> {
        self.1(&self.0)
    }
}

/// The query loops around a function.
enum Loops<'keys> {
    Owning(Box<dyn Answer>),
    /// The function may go on reading what it was built from.
    Borrowing(Box<dyn Answer + 'keys>),
}

/// The part of a function's size and range that is bad luck, and says nothing of other keys or of
/// similar settings. It counts against the function; only plans are made without it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Waste {
    pub bits: u64,
    pub range: u64,
}

/// A built function, whatever its method.
pub struct Built<'keys> {
    /// All values lie below this.
    pub range: u64,
    /// All that a query needs. `None` if the library can't tell: the harness then takes the heap
    /// that the function holds.
    pub bits: Option<u64>,
    /// Where construction spent its time, if the library tells.
    pub phases: Phases,
    /// What the function holds and no query needs, which is not charged if its heap is its size.
    pub spare_bytes: usize,
    pub waste: Waste,
    loops: Loops<'keys>,
    has_batch: bool,
    /// Whether all that the loops hold is `Sync`.
    is_shareable: bool,
}

/// A function that several threads may query at once.
#[derive(Clone, Copy)]
pub struct Shared<'a>(&'a Built<'a>);

// SAFETY: it is made only for a function whose loops hold nothing but what is `Sync`.
unsafe impl Send for Shared<'_> {}
// SAFETY: likewise.
unsafe impl Sync for Shared<'_> {}

impl<'a> std::ops::Deref for Shared<'a> {
    type Target = Built<'a>;

    fn deref(&self) -> &Built<'a> {
        self.0
    }
}

impl<'keys> Built<'keys> {
    /// `get` owns the function. The query loops are compiled around it here, once per method, and
    /// each is both verified and timed.
    pub fn new(range: usize, bytes: Option<usize>, get: impl Fn(&[u8]) -> u64 + 'keys) -> Self {
        Self::answering(range, bytes, Loops::Borrowing(Box::new(loops_around::<Bytes>(get))))
    }

    /// [`new`](Self::new), for any kind of keys, and a function that borrows nothing.
    pub fn of<K: Supplied>(
        range: usize,
        bytes: Option<usize>,
        get: impl Fn(K::Key<'_>) -> u64 + 'static,
    ) -> Self {
        Self::answering(range, bytes, Loops::Owning(Box::new(loops_around::<K>(get))))
    }

    /// Builds a function of the form `F`. Panics if the keys are not of its kind.
    pub fn of_form<F: Form<Keys: Supplied>>(
        config: &Config,
        keys: Keys,
        threads: usize,
        save: impl Fn(&F) -> Option<Vec<u8>> + Sync + 'static,
    ) -> Result<Self, Error> {
        let settings = Settings { values: &config.values(), threads };
        let (function, phases) = F::new_timed(F::Keys::all(keys), &settings)?;
        let range = function.range();
        let bytes = function.size_in_bytes();
        Ok(Self {
            phases,
            // Charged by its heap, a function would pay for its range, which no query reads.
            spare_bytes: if bytes.is_none() { size_of::<usize>() } else { 0 },
            has_batch: F::HAS_BATCH,
            is_shareable: true,
            ..Self::answering(range, bytes, Loops::Owning(Box::new(OfForm(function, save))))
        })
    }

    /// A whole table, whose `get` answers as that of [`with_table`](Self::with_table) does.
    pub fn table<K: Supplied>(
        bytes: usize,
        get: impl Fn(K::Key<'_>) -> u64 + Sync + 'static,
    ) -> Self {
        #[expect(clippy::redundant_closure, reason = "a reference to `get` would not be inlined")]
        let answer = move |mode, _: Option<&Measured>, keys: Keys, values: &mut [u64]| {
            loops::in_table(
                K::all(keys),
                values,
                mode,
                #[inline(always)]
                |key| get(key),
            );
        };
        let loops = Loops::Owning(Box::new(answer));
        Self { is_shareable: true, ..Self::answering(usize::MAX, Some(bytes), loops) }
    }

    /// Fills a table for the `keys` that it was built from. The result answers
    /// [`Layout::answer_for`] a key's position, or [`ABSENT`](crate::table::ABSENT). Its bits are
    /// those beyond the function's.
    pub fn with_table(&self, keys: Keys, layout: Layout) -> anyhow::Result<Built<'_>> {
        let place = |part, slots: &mut [u64]| self.answer(Mode::Throughput, keys.part(part), slots);
        let table = match keys {
            Keys::Bytes(all) => Measured::new::<Bytes>(layout, self.range as usize, all, place),
            Keys::Integers(all) => {
                Measured::new::<Integers>(layout, self.range as usize, all, place)
            }
        };
        let table = table.map_err(anyhow::Error::from_boxed)?;
        let bytes = table.size_in_bytes();
        let answer = move |mode, _: Option<&Measured>, keys: Keys, values: &mut [u64]| {
            self.loops().answer(mode, Some(&table), keys, values);
        };
        let loops = Loops::Borrowing(Box::new(answer));
        let is_shareable = self.is_shareable;
        Ok(Built { is_shareable, ..Built::answering(usize::MAX, Some(bytes), loops) })
    }

    fn answering(range: usize, bytes: Option<usize>, loops: Loops<'keys>) -> Self {
        let bits = bytes.map(|bytes| 8 * bytes as u64);
        Self {
            range: range as u64,
            bits,
            phases: Vec::new(),
            spare_bytes: 0,
            waste: Waste::default(),
            loops,
            has_batch: false,
            is_shareable: false,
        }
    }

    fn loops(&self) -> &(dyn Answer + 'keys) {
        match &self.loops {
            Loops::Owning(loops) => loops.as_ref(),
            Loops::Borrowing(loops) => loops.as_ref(),
        }
    }

    /// The same function, which may then outlive its keys. One that borrows them is the error.
    pub fn into_owned(self) -> Result<Built<'static>, Self> {
        let Self { range, bits, phases, spare_bytes, waste, loops, has_batch, is_shareable } = self;
        match loops {
            Loops::Owning(loops) => {
                let loops = Loops::Owning(loops);
                Ok(Built {
                    range,
                    bits,
                    phases,
                    spare_bytes,
                    waste,
                    loops,
                    has_batch,
                    is_shareable,
                })
            }
            loops => Err(Self {
                range,
                bits,
                phases,
                spare_bytes,
                waste,
                loops,
                has_batch,
                is_shareable,
            }),
        }
    }

    /// No function, but XXH3 of each key in the same loops: the floor of a query's time.
    pub fn hashing_alone(like: Keys) -> Self {
        fn of_kind<K: Supplied>() -> Built<'static> {
            // A function's seed is no constant either.
            let seed = std::hint::black_box(1);
            Built::of::<K>(
                usize::MAX,
                None,
                #[inline(always)]
                move |key| K::hash(key, seed),
            )
        }
        match like {
            Keys::Bytes(_) => of_kind::<Bytes>(),
            Keys::Integers(_) => of_kind::<Integers>(),
        }
    }

    /// Writes each key's value to `values`, which must have room for all. Panics if the keys are
    /// of another kind than those that it was built from.
    pub fn answer(&self, mode: Mode, keys: Keys, values: &mut [u64]) {
        self.loops().answer(mode, None, keys, values);
    }

    /// Its bytes, if its library can save it. Two functions of one setting are the same if these are.
    pub fn saved(&self) -> Option<Vec<u8>> {
        self.loops().saved()
    }

    /// `None` for one made by [`new`](Self::new), which asks for no `Sync`.
    pub fn shared(&self) -> Option<Shared<'_>> {
        self.is_shareable.then_some(Shared(self))
    }

    /// If not, [`Mode::Batch`] is its plain loop.
    pub fn has_batch(&self) -> bool {
        self.has_batch
    }
}

#[expect(clippy::redundant_closure, reason = "a reference to `get` would not be inlined")]
fn loops_around<K: Supplied>(
    get: impl Fn(K::Key<'_>) -> u64,
) -> impl Fn(Mode, Option<&Measured>, Keys, &mut [u64]) {
    move |mode, table: Option<&Measured>, keys: Keys, values: &mut [u64]| {
        answer_one_by_one::<K>(
            mode,
            table,
            K::all(keys),
            values,
            #[inline(always)]
            |key| get(key),
        );
    }
}

#[inline(always)]
fn answer_one_by_one<'k, K: Supplied>(
    mode: Mode,
    table: Option<&Measured>,
    keys: &[K::Key<'k>],
    values: &mut [u64],
    get: impl Fn(K::Key<'k>) -> u64,
) {
    match (table, mode) {
        (Some(table), _) => look_up::<K>(table, keys, values, mode, get),
        (None, Mode::Latency) => loops::dependent(keys, values, get),
        (None, Mode::Throughput | Mode::Batch) => loops::independent(keys, values, get),
    }
}

/// The loops of a table around the function `get`.
#[inline(always)]
fn look_up<'k, K: Supplied>(
    table: &Measured,
    keys: &[K::Key<'k>],
    values: &mut [u64],
    mode: Mode,
    get: impl Fn(K::Key<'k>) -> u64,
) {
    let view = table.view();
    if K::IS_INTEGER
        && mode == Mode::Throughput
        && let Some(words) = view.of_words()
    {
        return loops::independent(
            keys,
            values,
            #[inline(always)]
            move |key| words.answer::<K>(get(key), key),
        );
    }
    loops::in_table(
        keys,
        values,
        mode,
        #[inline(always)]
        move |key| view.answer::<K>(get(key), key),
    );
}
