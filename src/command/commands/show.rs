//! `constacyclic show`.

use crate::{BigUint, Code, Column, Constituent, Error, Factor, LightestWord, Progress, Value};
use clap::{Args, ValueEnum};
use serde_json::{Map, json};

use super::{export, print};
use crate::command::arguments::{ColumnsArg, FamilyArgs, number};
use crate::command::meter::Console;
use crate::command::text::{alphabet, coefficients};

/// Show one code in full, found by its index or by generators
#[derive(Args)]
#[command(after_help = "Example:\n  \
    constacyclic show --modulus 4 --length 6 --gamma -1 --generator '(x-1)^3 + u(x-1)' --with d_lee")]
pub struct Show {
    /// The index of the code
    #[arg(long, value_name = "I", value_parser = number::<BigUint>, allow_negative_numbers = true)]
    #[arg(conflicts_with = "generator")]
    index: Option<BigUint>,
    /// An element such as 'x^3 + 2x + u(x-1)' or '[1,2,0,1]', or several as in '<x + 3, 2>'; repeatable
    #[arg(long, value_name = "POLY", allow_hyphen_values = true, conflicts_with = "index")]
    generator: Vec<String>,
    /// Show the dual instead, as a code of the family of 1/γ
    #[arg(long)]
    dual: bool,
    #[command(flatten)]
    columns: ColumnsArg,
    /// Text to read, JSON, or a generator matrix of the Gray image to paste
    #[arg(long, value_enum, default_value = "text", ignore_case = true)]
    format: Format,
    #[command(flatten)]
    family: FamilyArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Magma,
    Gap,
    Sage,
}

/// A column's value, and for a distance a word that attains it.
type Property = (Column, Value, Option<LightestWord>);

impl Show {
    pub fn execute(self, console: Console) -> anyhow::Result<()> {
        let family = self.family.family(console)?;
        let code = match self.index.clone() {
            Some(index) => family.code(index)?,
            None if self.generator.is_empty() => {
                return Err(Error::Input("no code is named; give --index I or --generator POLY".into()).into());
            }
            None => {
                let reading = family.read_generators(&self.generator)?;
                reading.notes.iter().for_each(|note| console.note(note));
                reading.code
            }
        };
        let code = if self.dual { code.dual() } else { code };
        let properties = || console.watch_interruptibly(|progress| self.properties(&code, progress));
        print(match self.format {
            Format::Text => as_text(&code, &properties()?),
            Format::Json => format!("{}\n", as_json(&code, &properties()?)),
            Format::Magma => export::magma(&code),
            Format::Gap => export::gap(&code),
            Format::Sage => export::sage(&code),
        })
    }

    /// The columns that need no search, and those that were asked for.
    fn properties(&self, code: &Code, progress: &Progress) -> Result<Vec<Property>, Error> {
        let property = |&column: &Column| {
            let Some(weight) = column.weight() else { return Ok((column, code.value(column, progress)?, None)) };
            let word = code.lightest_word(weight, progress)?;
            Ok((column, word.as_ref().map_or(Value::Missing, |word| Value::Number(word.weight.into())), word))
        };
        Column::ALL
            .iter()
            .filter(|column| !column.is_searched() || self.columns.with.contains(column))
            .map(property)
            .collect()
    }
}

fn is_index(column: Column) -> bool {
    matches!(column, Column::Index | Column::DualIndex)
}

fn as_text(code: &Code, properties: &[Property]) -> String {
    let (family, dual) = (code.family(), code.dual());
    let (form, count) = if family.is_base_ring() { ("⟨g⟩", 1) } else { ("⟨g + u·a, u·h⟩", 3) };
    let mut lines = vec![
        format!("Code {} of {family}\n", code.index()),
        format!("C = {form} over {} has {}^{} words, with", alphabet(family), family.prime(), code.log_size()),
    ];
    lines.extend(
        [("g", code.g()), ("a", code.a()), ("h", code.h())][..count]
            .iter()
            .map(|(name, value)| format!("  {name} = {value}")),
    );
    lines.push(String::new());
    let component = |((factor, ideal), i): ((&Factor, &Constituent), usize)| {
        let Constituent { l, m, paper_type, generators, .. } = ideal;
        let shape = match *paper_type {
            _ if family.is_base_ring() => format!("l = {l}"),
            "" => format!("l = {l}, m = {m}"),
            _ => format!("type {paper_type}, l = {l}, m = {m}"),
        };
        format!("At f{i} = {}: {shape}\n  ⟨{}⟩", factor.f, generators.join(", "))
    };
    lines.extend(family.factors().iter().zip(&code.constituents()).zip(1..).map(component));
    lines.push(String::new());
    lines.extend(properties.iter().filter(|property| !is_index(property.0)).map(|(column, value, word)| {
        match (value, word) {
            (_, Some(word)) => format!("{column:17}{value}, attained by {word}"),
            (Value::Missing, _) => format!("{column:17}none: this is the zero code"),
            (Value::Weights(pairs), _) => format!("{column:17}{}", enumerator(pairs)),
            _ => format!("{column:17}{value}"),
        }
    }));
    lines.push(format!("\nIts dual is code {} of {}.\n", dual.index(), dual.family()));
    lines.join("\n")
}

/// `1 + 14y^4 + y^8`.
fn enumerator(pairs: &[(u64, BigUint)]) -> String {
    let term = |(weight, count): &(u64, BigUint)| {
        let factor = if *count == BigUint::from(1u32) { String::new() } else { count.to_string() };
        match weight {
            0 => count.to_string(),
            1 => format!("{factor}y"),
            _ => format!("{factor}y^{weight}"),
        }
    };
    pairs.iter().map(term).collect::<Vec<String>>().join(" + ")
}

fn as_json(code: &Code, properties: &[Property]) -> serde_json::Value {
    let (family, ideals) = (code.family(), code.constituents());
    let mut object = Map::new();
    let mut set = |name: &dyn ToString, value: serde_json::Value| drop(object.insert(name.to_string(), value));
    set(&"modulus", family.modulus().into());
    set(&"length", family.length().into());
    set(&"gamma", json!(family.unit()));
    if family.is_base_ring() {
        set(&"base_ring", true.into());
    }
    for (column, value, word) in properties {
        // Numbers that can pass 2^53 are strings, so that no JSON reader rounds them.
        set(
            column,
            match value {
                Value::Weights(pairs) => {
                    pairs.iter().map(|(weight, count)| json!([weight, count.to_string()])).collect()
                }
                _ if is_index(*column) => value.to_string().into(),
                _ => value.to_string().parse().unwrap_or_default(),
            },
        );
        if column.weight().is_some() {
            set(&format!("{column}_word"), word.as_ref().map(|word| json!({ "a": *word.a, "b": *word.b })).into());
        }
    }
    set(&"dual_gamma", json!(family.dual_unit()));
    let lists = [
        ("l", ideals.iter().map(|ideal| ideal.l).collect()),
        ("m", ideals.iter().map(|ideal| ideal.m).collect()),
        ("g", coefficients(code.g())),
        ("a", coefficients(code.a())),
        ("h", coefficients(code.h())),
    ];
    lists
        .into_iter()
        .filter(|(name, _)| !family.is_base_ring() || "lg".contains(name))
        .for_each(|(name, list)| set(&name, list));
    let component = |ideal: &Constituent| json!({ "type": Some(ideal.paper_type).filter(|name| !name.is_empty()), "generators": ideal.generators });
    set(&"components", ideals.iter().map(component).collect());
    object.into()
}
