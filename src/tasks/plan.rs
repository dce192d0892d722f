//! `ferrule_task_plan`, which `ferrule_abi.h` describes.

use super::Sharing;
use crate::ir::{Global, GlobalId, Init, Linkage, Program, Run, Value};
use crate::types::TypeId;

/// `FERRULE_RECORD_SIZE`, in words of 64 bits.
const RECORD_WORDS: u64 = 24;

/// Adds the table to a program that has a configuration.
pub fn add_plan(program: &mut Program, sharing: &Sharing) {
    let configuration = program.globals.iter().find(|global| global.symbol == "ferrule_configuration");
    let Some(linkage) = configuration.map(|global| global.linkage) else { return };
    let count = program.tasks.len();
    let ty = program.types.vector(TypeId::LWORD, RECORD_WORDS * count.max(1) as u64);
    let symbol = "ferrule.plan.records".to_owned();
    let records = add(
        program,
        Global { symbol, name: None, ty, initial: Init::Zero, constant: false, linkage: Linkage::Private },
    );

    let details = program.tasks.iter().zip(0..).flat_map(|(task, index)| {
        [Value::Int(task.rank.into()), Value::Address { global: records, offset: 8 * RECORD_WORDS * index }]
    });
    let details = table(program, "ferrule.plan.details", Linkage::Private, details.collect());
    let contested = sharing.contested.iter().flat_map(|value| [value.area as u64, value.offset, value.size]);
    let contested = contested.map(|number| Value::Int(number.into())).collect();
    let contested = table(program, "ferrule.plan.contested", Linkage::Private, contested);
    let cells =
        vec![details, Value::Int(count as i128), contested, Value::Int(sharing.contested.len() as i128)];
    table(program, "ferrule_task_plan", linkage, cells);
}

fn add(program: &mut Program, global: Global) -> GlobalId {
    program.globals.push(global);
    GlobalId(program.globals.len() as u32 - 1)
}

/// The address of a constant table of cells as wide as a pointer, or null if it is empty.
fn table(program: &mut Program, symbol: &str, linkage: Linkage, cells: Vec<Value>) -> Value {
    if cells.is_empty() {
        return Value::Int(0);
    }
    let ty = program.types.vector(TypeId::ADDRESS, cells.len() as u64);
    let initial = Init::array(cells.into_iter().map(|cell| Run::Same(Init::value(cell), 1)).collect());
    let global =
        add(program, Global { symbol: symbol.to_owned(), name: None, ty, initial, constant: true, linkage });
    Value::Address { global, offset: 0 }
}
