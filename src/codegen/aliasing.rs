//! Telling LLVM what the alias analysis has found, as type-based alias information.

use inkwell::values::MetadataValue;

use super::analysis::Memory;
use super::unit::Unit;

impl<'ctx> Unit<'ctx, '_> {
    /// The tag for a load or a store of a scalar. Its names are the same in every object, so that
    /// tags still mean the same when modules are linked.
    pub fn alias_tag(&mut self, memory: Memory) -> Option<MetadataValue<'ctx>> {
        let (path, region): (&[&str], _) = match memory {
            Memory::Runtime => (&["runtime"], None),
            Memory::Indirect | Memory::Bounds => (&["program"], None),
            Memory::Variable(region) => (&["program"], Some(region)),
            Memory::Inside(region) => (&["program", "inside"], region),
            Memory::Any => return None,
        };
        let (context, facts) = (self.context, self.facts);
        Some(*self.alias_tags.entry(memory).or_insert_with(|| {
            let zero = context.i64_type().const_zero().into();
            let child = |parent: MetadataValue<'ctx>, name: &str| {
                context.metadata_node(&[context.metadata_string(name).into(), parent.into(), zero])
            };
            let root = context.metadata_node(&[context.metadata_string("ferrule").into()]);
            let parent = path.iter().fold(root, |parent, name| child(parent, name));
            let node = region.map_or(parent, |region| child(parent, &facts.name_of(region)));
            context.metadata_node(&[node.into(), node.into(), zero])
        }))
    }
}
