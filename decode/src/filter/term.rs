//! Turns a field of a frame into the expression that finds its like.

use crate::fields::{FieldType, Node, Value};
use crate::text::spaced_hex;

/// An expression that is true for frames with the same value in this field.
pub fn term_for(node: &Node<'_>) -> String {
    let name = node.field.name();
    let value = match (node.value, node.field.value_type()) {
        (Value::Words, _) | (_, FieldType::Named) => {
            match node.name.as_ref().or(node.meaning.as_ref()).filter(|text| !text.contains('"')) {
                Some(text) => format!("\"{text}\""),
                None => return name.to_owned(),
            }
        }
        (Value::Float(bits), _) if f32::from_bits(bits).is_finite() => f32::from_bits(bits).to_string(),
        (Value::Signed(number @ 0..), _) => number.to_string(),
        (Value::None | Value::Flag(true) | Value::Float(_) | Value::Signed(_), _) => return name.to_owned(),
        (Value::Flag(false), _) => "false".to_owned(),
        (Value::Damage(damage), _) => damage.reason().code().to_owned(),
        (Value::Bytes(bytes), FieldType::Text) => match str::from_utf8(bytes) {
            Ok(text) if !text.contains('"') => format!("\"{text}\""),
            _ => return name.to_owned(),
        },
        (Value::Bytes(bytes), _) => spaced_hex(bytes).replace(' ', ":"),
        (Value::Number(byte), FieldType::Byte) if let Some(index) = node.index => {
            // The bytes of several device blocks are each numbered from 0, so they have no place to name.
            let place =
                if node.field == crate::fields::Field::DiagDeviceByte { String::new() } else { format!("[{index}]") };
            return format!("{name}{place} == 0x{byte:02X}");
        }
        (Value::Number(number), FieldType::Choice(choices)) if let Some(choice) = choices.name(number) => {
            choice.to_owned()
        }
        (Value::Number(number), FieldType::Hex) => format!("0x{number:02X}"),
        (Value::Number(number), _) => number.to_string(),
    };
    format!("{name} == {value}")
}
