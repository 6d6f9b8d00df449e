//! The typed parameters that an entry of the catalogue declares.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::argument::{Absent, Argument, Declaration, Kind, Rules};

type Text = &'static str;
type Choices<T> = &'static [(Text, T)];

/// A parameter of a domain, a heuristic or an algorithm, whose value is a `T`.
///
/// It is required unless it has a default or is [`optional`](Self::optional). A config that gives
/// a list of values sweeps it.
///
/// ```
/// use halfway::{Optional, Parameter};
///
/// const SIDE: Parameter<usize> = Parameter::size("side", "of the board", 4..=1000).default(8);
/// const COLOUR: Parameter<bool> =
///     Parameter::choice("colour", "who moves first", &[("white", true), ("black", false)]);
/// const BIAS: Optional<f64> = Parameter::number("bias", "towards the centre", 0.0..=1.0).optional();
/// ```
#[derive(Debug)]
pub struct Parameter<T: 'static> {
    rules: Rules,
    choices: Choices<T>,
    convert: fn(&Argument, Choices<T>) -> Option<T>,
}

/// A [`Parameter`] that may be left out, and whose value is an `Option<T>`.
#[derive(Debug)]
pub struct Optional<T: 'static>(Parameter<T>);

impl<T> Parameter<T> {
    const fn new(name: Text, help: Text, kind: Kind) -> Self
    where
        T: FromArgument,
    {
        Self {
            rules: Rules {
                name,
                help,
                kind,
                depth: T::DEPTH,
                absent: Absent::Refused,
                is_keyed: true,
            },
            choices: &[],
            convert: |argument, _| T::from_argument(argument),
        }
    }

    /// One of these words, each with its value. The first is the default.
    ///
    /// # Panics
    /// If there is none.
    pub const fn choice(name: Text, help: Text, choices: Choices<T>) -> Self
    where
        T: Copy + Sync,
    {
        assert!(!choices.is_empty(), "a choice needs something to choose");
        let word = Parameter::<String>::new(name, help, Kind::Choice).unless(Absent::FirstChoice);
        Self {
            rules: word.rules,
            choices,
            convert: chosen,
        }
    }

    /// A number in a range, which has a default, or one of these words.
    pub const fn number_or_choice(
        name: Text,
        help: Text,
        (range, default): (RangeInclusive<f64>, f64),
        choices: Choices<T>,
    ) -> Self
    where
        T: Copy + Sync + From<f64>,
    {
        Self {
            rules: Parameter::number(name, help, range).default(default).rules,
            choices,
            convert: |argument, choices| {
                f64::from_argument(argument)
                    .map(T::from)
                    .or_else(|| chosen(argument, choices))
            },
        }
    }

    /// Lets it be left out.
    pub const fn optional(self) -> Optional<T> {
        Optional(self.unless(Absent::Allowed))
    }

    /// Leaves it out of the keys of runs. That is right only if it changes no count on a given
    /// instance, or if the domain puts what it stands for into the graph's
    /// [`identity`](crate::LoadRequest::identity).
    #[must_use]
    pub const fn unkeyed(mut self) -> Self {
        self.rules.is_keyed = false;
        self
    }

    const fn unless(mut self, absent: Absent) -> Self {
        self.rules.absent = absent;
        self
    }
}

fn chosen<T: Copy>(argument: &Argument, choices: Choices<T>) -> Option<T> {
    let given = String::from_argument(argument)?;
    Some(choices.iter().find(|(word, _)| *word == given)?.1)
}

const fn sizes(range: RangeInclusive<usize>) -> Kind {
    Kind::Integer(*range.start() as u64, *range.end() as u64)
}

impl Parameter<u64> {
    /// A whole number.
    pub const fn integer(name: Text, help: Text, range: RangeInclusive<u64>) -> Self {
        Self::new(name, help, Kind::Integer(*range.start(), *range.end()))
    }

    /// A number of bytes, which may be written like `"8GiB"`.
    pub const fn bytes(name: Text, help: Text) -> Self {
        Self::new(name, help, Kind::Bytes)
    }

    /// Gives it a default.
    #[must_use]
    pub const fn default(self, value: u64) -> Self {
        self.unless(Absent::Integer(value))
    }
}

impl Parameter<usize> {
    /// A whole number that counts things in memory.
    pub const fn size(name: Text, help: Text, range: RangeInclusive<usize>) -> Self {
        Self::new(name, help, sizes(range))
    }

    /// Gives it a default.
    #[must_use]
    pub const fn default(self, value: usize) -> Self {
        self.unless(Absent::Integer(value as u64))
    }
}

impl Parameter<f64> {
    /// A number.
    pub const fn number(name: Text, help: Text, range: RangeInclusive<f64>) -> Self {
        Self::new(name, help, Kind::Number(*range.start(), *range.end()))
    }

    /// Gives it a default.
    #[must_use]
    pub const fn default(self, value: f64) -> Self {
        self.unless(Absent::Number(value))
    }
}

impl Parameter<bool> {
    /// `true` or `false`; `false` by default.
    pub const fn flag(name: Text, help: Text) -> Self {
        Self::new(name, help, Kind::Flag).default(false)
    }

    /// Gives it another default.
    #[must_use]
    pub const fn default(self, value: bool) -> Self {
        self.unless(Absent::Flag(value))
    }
}

impl Parameter<String> {
    /// Any text.
    pub const fn text(name: Text, help: Text) -> Self {
        Self::new(name, help, Kind::Text)
    }

    /// A state: text, or a list of whole numbers, which are then joined by spaces.
    pub const fn state(name: Text, help: Text) -> Self {
        Self::new(name, help, Kind::State)
    }
}

impl Parameter<PathBuf> {
    /// A file, relative to the config. Its checksum, not its path, goes into the keys of runs.
    pub const fn file(name: Text, help: Text) -> Self {
        Self::new(name, help, Kind::File)
    }

    /// A folder, relative to the config. It never goes into the keys of runs, so the checksums of
    /// the files that are read from it must.
    pub const fn folder(name: Text, help: Text) -> Self {
        Self::new(name, help, Kind::Folder).unkeyed()
    }
}

impl Parameter<BTreeMap<String, String>> {
    /// A table that gives a text for some of these `keys`.
    pub const fn table(name: Text, help: Text, keys: &'static [Text]) -> Self {
        Self::new(name, help, Kind::Table(keys))
    }
}

impl Parameter<Vec<usize>> {
    /// A list of whole numbers.
    pub const fn sizes(name: Text, help: Text, range: RangeInclusive<usize>) -> Self {
        Self::new(name, help, sizes(range))
    }
}

impl Parameter<Vec<Vec<usize>>> {
    /// A list of lists of whole numbers.
    pub const fn lists(name: Text, help: Text, range: RangeInclusive<usize>) -> Self {
        Self::new(name, help, sizes(range))
    }
}

impl Parameter<Vec<f64>> {
    /// A list of numbers.
    pub const fn numbers(name: Text, help: Text, range: RangeInclusive<f64>) -> Self {
        Self::new(name, help, Kind::Number(*range.start(), *range.end()))
    }
}

impl Parameter<Option<Vec<f64>>> {
    /// A list of numbers, or a word, which stands for `None`.
    pub(crate) const fn numbers_or_word(
        name: Text,
        help: Text,
        range: RangeInclusive<f64>,
        word: Choices<Option<Vec<f64>>>,
    ) -> Self {
        Self {
            rules: Parameter::numbers(name, help, range).rules,
            choices: word,
            convert: |argument, _| Some(Vec::from_argument(argument)),
        }
    }
}

impl Parameter<Vec<String>> {
    /// A list of texts.
    pub const fn texts(name: Text, help: Text) -> Self {
        Self::new(name, help, Kind::Text)
    }
}

/// A [`Parameter`] or an [`Optional`] of any type, as an entry lists it.
pub trait AnyParameter: Sync {
    /// Its key in a config.
    fn name(&self) -> &'static str;

    #[doc(hidden)]
    fn declaration(&self) -> Declaration;
}

/// A [`Parameter`] or an [`Optional`], as [`Arguments::get`](crate::Arguments::get) reads it.
pub trait TypedParameter: AnyParameter {
    /// The type of its value.
    type Value;

    #[doc(hidden)]
    fn convert(&self, argument: Option<&Argument>) -> Option<Self::Value>;
}

impl<T: Sync> AnyParameter for Parameter<T> {
    fn name(&self) -> &'static str {
        self.rules.name
    }

    fn declaration(&self) -> Declaration {
        Declaration {
            rules: self.rules,
            choices: self.choices.iter().map(|&(word, _)| word).collect(),
        }
    }
}

impl<T: Sync> TypedParameter for Parameter<T> {
    type Value = T;

    fn convert(&self, argument: Option<&Argument>) -> Option<T> {
        (self.convert)(argument?, self.choices)
    }
}

impl<T: Sync> AnyParameter for Optional<T> {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn declaration(&self) -> Declaration {
        self.0.declaration()
    }
}

impl<T: Sync> TypedParameter for Optional<T> {
    type Value = Option<T>;

    fn convert(&self, argument: Option<&Argument>) -> Option<Option<T>> {
        argument.map_or(Some(None), |_| self.0.convert(argument).map(Some))
    }
}

trait FromArgument: Sized {
    const DEPTH: usize = 0;

    fn from_argument(argument: &Argument) -> Option<Self>;
}

impl<T: FromArgument> FromArgument for Vec<T> {
    const DEPTH: usize = T::DEPTH + 1;

    fn from_argument(argument: &Argument) -> Option<Self> {
        match argument {
            Argument::List(list) => list.iter().map(T::from_argument).collect(),
            _ => None,
        }
    }
}

macro_rules! from_argument {
    ($($type:ty: $pattern:pat => $value:expr,)*) => {$(
        impl FromArgument for $type {
            fn from_argument(argument: &Argument) -> Option<Self> {
                match argument {
                    $pattern => Some($value),
                    _ => None,
                }
            }
        }
    )*};
}

from_argument! {
    u64: Argument::Integer(number) => *number,
    usize: Argument::Integer(number) => *number as usize,
    f64: Argument::Number(number) => *number,
    bool: Argument::Flag(flag) => *flag,
    String: Argument::Text(text) => text.clone(),
    PathBuf: Argument::File(path) => path.clone(),
    BTreeMap<String, String>: Argument::Table(table) => table.clone(),
}
