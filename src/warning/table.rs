//! The table in which each family of warnings is written.

/// Declares an enum of warnings, with its `code()` and `message()`. Each entry is
///
/// ```text
/// Variant { field: Type } => "code", message;
/// ```
///
/// The message is a `&str` or a `String`, and sees the fields by reference. After
/// `enum Name using units;` it also sees the reader's `Units`. Scripts depend on the codes, so a
/// released code never changes.
macro_rules! warnings {
    (
        $(#[$doc:meta])*
        enum $name:ident $(using $units:ident)?;
        $(
            $(#[$entry_doc:meta])*
            $variant:ident $({ $($field:ident: $type:ty),+ })? $(($only:ident: $only_type:ty))?
            => $code:literal, $message:expr;
        )+
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub(crate) enum $name {
            $($(#[$entry_doc])* $variant $({ $($field: $type),+ })? $(($only_type))?,)+
        }

        impl $name {
            pub(super) fn code(&self) -> &'static str {
                match self {
                    $(Self::$variant { .. } => $code,)+
                }
            }

            pub(super) fn message(&self, _units: &$crate::text::Units) -> String {
                $(let $units = _units;)?
                match self {
                    $(Self::$variant $({ $($field),+ })? $(($only))? => $message.into(),)+
                }
            }
        }
    };
}

pub(super) use warnings;
