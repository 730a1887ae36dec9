//! The table of views. The tabs, the keys, the help and the names of exports all read it.

use super::view::View;
use super::year_or_month::YearOrMonth;
use super::{
    advice, compare, decision, details, hiring, month, output, risk, sensitivity, sweep, year,
};

macro_rules! views {
    ($($key:literal $name:ident: $state:ty,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(in crate::tui) enum ViewId {
            $($name,)*
        }

        impl ViewId {
            /// In the order of the tabs.
            pub(in crate::tui) const ALL: &[Self] = &[$(Self::$name,)*];

            pub(in crate::tui) fn key(self) -> char {
                match self { $(Self::$name => $key,)* }
            }

            pub(in crate::tui) fn name(self) -> &'static str {
                match self { $(Self::$name => stringify!($name),)* }
            }

            pub(super) fn start(self) -> Box<dyn View> {
                match self { $(Self::$name => Box::<$state>::default(),)* }
            }
        }
    };
}

views! {
    '0' Advice: YearOrMonth<decision::Decided, advice::Advisor>,
    '1' Frontier: YearOrMonth<hiring::Hires, month::Month>,
    '2' Output: output::Output,
    '3' Sweep: sweep::Sweep,
    '4' Compare: compare::Compare,
    '5' Sensitivity: sensitivity::Tornado,
    '6' Risk: risk::Risk,
    '7' Details: details::Details,
    '8' Year: year::Year,
}
