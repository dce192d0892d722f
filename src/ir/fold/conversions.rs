//! Conversions to and from text. They are the runtime's own functions, linked into the compiler, so a
//! constant cannot differ from what the running program would compute.

use crate::ir::{Expr, Value};

/// `FERRULE_FORMAT_SIZE`.
pub const FORMAT_SIZE: usize = 40;

unsafe extern "C" {
    fn ferrule_format_real(out: *mut u8, value: f32) -> usize;
    fn ferrule_format_lreal(out: *mut u8, value: f64) -> usize;
    fn ferrule_format_duration(out: *mut u8, value: i64, is_long: i32) -> usize;
    fn ferrule_format_date(out: *mut u8, value: i64, is_long: i32) -> usize;
    fn ferrule_format_time_of_day(out: *mut u8, value: i64, is_long: i32) -> usize;
    fn ferrule_format_date_and_time(out: *mut u8, value: i64, is_long: i32) -> usize;
    fn ferrule_parse_integer(text: *const u8, length: usize) -> i64;
    fn ferrule_parse_bool(text: *const u8, length: usize) -> i32;
    fn ferrule_parse_real(text: *const u8, length: usize) -> f32;
    fn ferrule_parse_lreal(text: *const u8, length: usize) -> f64;
    fn ferrule_parse_duration(text: *const u8, length: usize) -> i64;
    fn ferrule_parse_date(text: *const u8, length: usize) -> i64;
    fn ferrule_parse_time_of_day(text: *const u8, length: usize) -> i64;
    fn ferrule_parse_date_and_time(text: *const u8, length: usize) -> i64;
}

/// The result of the runtime's function, if it is one of these and its arguments are constants.
pub fn evaluate(function: &str, arguments: &[Expr]) -> Option<Value> {
    match arguments.first()?.as_const()? {
        Value::Text(units) => parse(function, &units.iter().map(|&unit| unit as u8).collect::<Vec<_>>()),
        value => format(function, value, arguments.get(1).and_then(Expr::as_int).unwrap_or(0) as i32),
    }
}

fn parse(function: &str, text: &[u8]) -> Option<Value> {
    let (start, length) = (text.as_ptr(), text.len());
    // SAFETY: each reads at most `length` bytes, and keeps no pointer.
    Some(unsafe {
        match function {
            "ferrule_parse_integer" => Value::Int(ferrule_parse_integer(start, length).into()),
            "ferrule_parse_bool" => Value::Int(ferrule_parse_bool(start, length).into()),
            "ferrule_parse_real" => Value::Real(ferrule_parse_real(start, length).into()),
            "ferrule_parse_lreal" => Value::Real(ferrule_parse_lreal(start, length)),
            "ferrule_parse_duration" => Value::Int(ferrule_parse_duration(start, length).into()),
            "ferrule_parse_date" => Value::Int(ferrule_parse_date(start, length).into()),
            "ferrule_parse_time_of_day" => Value::Int(ferrule_parse_time_of_day(start, length).into()),
            "ferrule_parse_date_and_time" => Value::Int(ferrule_parse_date_and_time(start, length).into()),
            _ => return None,
        }
    })
}

fn format(function: &str, value: &Value, is_long: i32) -> Option<Value> {
    let mut buffer = [0; FORMAT_SIZE];
    let out = buffer.as_mut_ptr();
    // SAFETY: each writes at most `FORMAT_SIZE` bytes, and says how many.
    let length = unsafe {
        match (function, value) {
            ("ferrule_format_real", &Value::Real(real)) => ferrule_format_real(out, real as f32),
            ("ferrule_format_lreal", &Value::Real(real)) => ferrule_format_lreal(out, real),
            ("ferrule_format_duration", &Value::Int(time)) => {
                ferrule_format_duration(out, time as i64, is_long)
            }
            ("ferrule_format_date", &Value::Int(time)) => ferrule_format_date(out, time as i64, is_long),
            ("ferrule_format_time_of_day", &Value::Int(time)) => {
                ferrule_format_time_of_day(out, time as i64, is_long)
            }
            ("ferrule_format_date_and_time", &Value::Int(time)) => {
                ferrule_format_date_and_time(out, time as i64, is_long)
            }
            _ => return None,
        }
    };
    Some(Value::Text(buffer[..length].iter().map(|&byte| byte.into()).collect()))
}
