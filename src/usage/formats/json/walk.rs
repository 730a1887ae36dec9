//! Walks JSON values as the parser meets them, and gathers their fields into records.

use std::fmt::{self, Display};

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::record::Record;
use super::{JsonReader, shapes};
use crate::usage::error::Fault;
use crate::usage::formats::row::MAX_COLUMNS;
use crate::usage::layouts::layout::{Skip, is_named};

/// How many unknown lists are remembered, to name them in an error.
const MAX_OTHER_LISTS: usize = 40;
const MAX_DEPTH: usize = 64;
/// A field with a longer path is dropped, as no layout names one.
const MAX_PATH_BYTES: usize = 200;

/// Reads the next value at the top of the file.
pub(super) fn page<'de, D: de::Deserializer<'de>>(
    reader: &mut JsonReader,
    parser: D,
) -> Result<(), D::Error> {
    let (place, depth) = (Place::Record, 0);
    Node { reader, place, depth }.deserialize(parser)
}

/// What a JSON value is to the reader.
enum Place<'r> {
    /// A record, a page, or a list of either.
    Record,
    /// An item of a list whose items share this record's fields.
    Part(&'r mut Record),
    /// A field of this record. Its path is the reader's `path` from this offset on.
    Field(&'r mut Record, usize),
    Ignored,
}

struct Node<'r, 'a, 'p> {
    reader: &'r mut JsonReader<'a, 'p>,
    place: Place<'r>,
    depth: usize,
}

impl<'a, 'p> Node<'_, 'a, 'p> {
    fn scalar<E: de::Error>(self, value: impl Display, typed: bool) -> Result<(), E> {
        if let Place::Field(record, start) = self.place {
            let path = &self.reader.path[start..];
            if path.len() <= MAX_PATH_BYTES && record.values.len() < MAX_COLUMNS {
                record.push(path, value, typed);
            }
        }
        Ok(())
    }

    /// Each key is a name, and its value is that name's part of `whole`.
    fn parts_by_name<'de, A: MapAccess<'de>>(
        reader: &mut JsonReader<'a, 'p>,
        whole: &mut Record,
        depth: usize,
        mut map: A,
    ) -> Result<(), A::Error> {
        let start = reader.path.len();
        while let Some(name) = map.next_key::<String>()? {
            let mut part = Record { line: reader.line(), ..Record::default() };
            part.push(shapes::PART_NAME, name, false);
            reader.path.push_str(shapes::PART_NAME);
            map.next_value_seed(Node { reader, place: Place::Field(&mut part, start), depth })?;
            reader.path.truncate(start);
            whole.parts.push(part);
        }
        Ok(())
    }

    fn fields<'de, A: MapAccess<'de>>(
        reader: &mut JsonReader<'a, 'p>,
        mut record: Option<(&mut Record, usize)>,
        depth: usize,
        mut map: A,
    ) -> Result<(), A::Error> {
        let length = reader.path.len();
        let is_nested = record.as_ref().is_some_and(|&(_, start)| length > start);
        loop {
            if is_nested {
                reader.path.push('.');
            }
            let more = map.next_key_seed(Key(&mut reader.path))?.is_some();
            if more {
                let place = match &mut record {
                    Some((record, start)) => Place::Field(record, *start),
                    None => Place::Ignored,
                };
                map.next_value_seed(Node { reader, place, depth })?;
            }
            reader.path.truncate(length);
            if !more {
                return Ok(());
            }
        }
    }
}

impl<'de> DeserializeSeed<'de> for Node<'_, '_, '_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        if self.depth > MAX_DEPTH {
            let problem = format!("the JSON is nested past the limit of {MAX_DEPTH} levels");
            let fault = Fault::new(problem).on_line(self.reader.line());
            return Err(self.reader.stop(fault));
        }
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Node<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        self.scalar(value, false)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<(), E> {
        self.scalar(value, true)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<(), E> {
        self.scalar(value, true)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<(), E> {
        self.scalar(value, true)
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<(), E> {
        self.scalar(value, false)
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.scalar("", false)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let (reader, depth) = (self.reader, self.depth + 1);
        let mut holds_records = matches!(self.place, Place::Record);
        let (mut whole, mut by_model, mut other) = (None, None, None);
        let mut models = Record::default();
        if let Place::Field(record, start) = self.place {
            let path = &reader.path[start..];
            let is_project = path.split_once('.').is_some_and(|(head, _)| head == shapes::PROJECTS);
            let name = if is_project { shapes::PROJECTS } else { path };
            if is_named(name, shapes::PART_LISTS) {
                record.lists_parts = true;
                whole = Some(record);
            } else if name == shapes::MODELS {
                (whole, by_model) = (Some(&mut models), Some(record));
            } else if is_project
                || is_named(name, shapes::RECORD_LISTS)
                || reader.guessed_list.as_deref() == Some(name)
            {
                record.is_page = true;
                let is_grouping = is_named(name, shapes::GROUPINGS);
                holds_records = !is_grouping || reader.list.get_or_insert(name.to_owned()) == name;
                if !holds_records {
                    reader.records.export.skip(Skip::OtherList, None);
                }
            } else if !reader.saw_list && reader.other_lists.len() < MAX_OTHER_LISTS {
                other = Some((name.to_owned(), reader.objects_ignored));
            }
        }
        reader.saw_list |= holds_records;
        loop {
            let place = match &mut whole {
                Some(record) => Place::Part(record),
                None if holds_records => Place::Record,
                None => Place::Ignored,
            };
            let reader = &mut *reader;
            if items.next_element_seed(Node { reader, place, depth })?.is_none() {
                break;
            }
        }
        if let Some(record) = by_model {
            record.note_unpriced(models.parts.iter().map(Record::unpriced_tokens).sum());
        }
        if let Some((name, ignored_before)) = other
            && reader.objects_ignored > ignored_before
        {
            reader.other_lists.insert(name);
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<(), A::Error> {
        let (reader, depth) = (self.reader, self.depth + 1);
        let whole = match self.place {
            Place::Ignored => {
                reader.objects_ignored += 1;
                return Node::fields(reader, None, depth, map);
            }
            Place::Field(record, start) if &reader.path[start..] == shapes::PARTS_BY_NAME => {
                return Node::parts_by_name(reader, record, depth, map);
            }
            Place::Field(_, start) if shapes::is_repeat(&reader.path[start..]) => {
                return Node::fields(reader, None, depth, map);
            }
            Place::Field(record, start) => {
                return Node::fields(reader, Some((record, start)), depth, map);
            }
            Place::Part(whole) => Some(whole),
            Place::Record => None,
        };
        let mut record = reader.spare.pop().unwrap_or_default();
        record.line = reader.line();
        let start = reader.path.len();
        Node::fields(reader, Some((&mut record, start)), depth, map)?;
        match whole {
            Some(whole) if record.values.len() > 0 => whole.parts.push(record),
            Some(_) => {}
            None => reader.finish(record).map_err(|fault| reader.stop::<A::Error>(fault))?,
        }
        Ok(())
    }
}

/// Appends a key to the path without allocating one of its own.
struct Key<'a>(&'a mut String);

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<(), E> {
        self.0.extend(key.split('\0'));
        Ok(())
    }
}
