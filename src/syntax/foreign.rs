//! Recognises files that are not Structured Text, so that each gets one message.

use super::lookahead::Ahead;
use super::token::{Kind, Token};
use crate::diagnostics::SyntaxProblem;

const EXPORT: &str = "export the code from the vendor's tool as plain Structured Text";
const REWRITE: &str = "Ferrule compiles only Structured Text; convert or rewrite this code";

/// Binary data and XML, which show in the first few lines. Gives the offset to point at.
pub fn by_start(text: &str) -> Option<(usize, SyntaxProblem)> {
    let head: String = text.chars().take(4096).collect();
    let controls =
        head.chars().filter(|&character| character.is_control() && !character.is_whitespace()).count();
    if controls >= 2 && controls * 32 >= head.chars().count() {
        return Some((0, SyntaxProblem::NotStructuredText { what: "binary data", advice: EXPORT }));
    }
    let start = head.trim_start();
    let what = if start.starts_with("{\\rtf") {
        "rich text (RTF)"
    } else if start.starts_with("%PDF") {
        "a PDF document"
    } else if !start.starts_with('<') {
        return None;
    } else if start.contains("<TcPlcObject") {
        "TwinCAT XML (.TcPOU, .TcDUT or .TcGVL)"
    } else if start.contains("<RSLogix5000Content") {
        "Rockwell L5X XML"
    } else if start.to_ascii_lowercase().contains("plcopen") {
        "PLCopen XML"
    } else {
        "XML"
    };
    Some((head.len() - start.len(), SyntaxProblem::NotStructuredText { what, advice: EXPORT }))
}

/// The other IEC languages. Asked only about a file that does not parse.
pub fn by_tokens(text: &str, tokens: &[Token]) -> Option<(usize, SyntaxProblem)> {
    let (mut load, mut other_instruction) = (None, false);
    let found = |token: Token, what| {
        Some((token.start as usize, SyntaxProblem::NotStructuredText { what, advice: REWRITE }))
    };
    for (position, &token) in tokens.iter().enumerate() {
        let ahead = Ahead { tokens, position };
        if !token.kind.is_name() && !token.kind.is_operator_word() || !ahead.nth(1).starts_operand() {
            continue;
        }
        let has_operand = !ahead.token(1).starts_line;
        match token.text(text).to_ascii_uppercase().as_str() {
            "INITIAL_STEP" | "END_STEP" | "END_TRANSITION" => {
                return found(token, "a Sequential Function Chart (SFC)");
            }
            "UNIT" if position == 0 && ahead.nth(2) == Kind::Semicolon => {
                let advice = "keep the types, variables and bodies; remove `UNIT`, `USES`, and the `INTERFACE` and `IMPLEMENTATION` around them";
                return Some((
                    token.start as usize,
                    SyntaxProblem::Unsupported { what: "a SIMOTION unit", advice },
                ));
            }
            "LD" | "LDN" | "CAL" if has_operand => {
                other_instruction |= load.is_some();
                load.get_or_insert(token);
            }
            "ST" | "STN" | "S" | "R" | "JMPC" | "JMPCN" | "CALC" if has_operand => other_instruction = true,
            _ => {}
        }
    }
    if let Some(token) = load.filter(|_| other_instruction) {
        return found(token, "Instruction List (IL)");
    }
    let rung = ["--| |--", "--|/|--", "--( )--", "--[ ]--"].into_iter().find_map(|drawing| {
        let at = text.find(drawing)?;
        tokens.binary_search_by_key(&at, |token| token.start as usize).ok()
    });
    found(tokens[rung?], "a Ladder Diagram (LD)")
}
