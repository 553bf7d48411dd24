//! Gives the dividers between panels the accessible name that egui_dock leaves out.

use egui::{Context, FullOutput, Id, Plugin, Role};

const NAME: &str = "dividers";

#[derive(Default)]
struct DividerNames;

impl Plugin for DividerNames {
    fn debug_name(&self) -> &'static str {
        NAME
    }

    fn output_hook(&mut self, context: &Context, output: &mut FullOutput) {
        let Some(name) = context.data(|data| data.get_temp::<String>(Id::unique(NAME))) else { return };
        let nodes = output.platform_output.accesskit_update.iter_mut().flat_map(|update| &mut update.nodes);
        for (_, node) in
            nodes.filter(|(_, node)| node.role() == Role::Splitter && node.label().is_none_or(str::is_empty))
        {
            node.set_label(name.as_str());
        }
    }
}

pub(super) fn name(context: &Context, name: String) {
    context.plugin_or_default::<DividerNames>();
    context.data_mut(|data| data.insert_temp(Id::unique(NAME), name));
}
