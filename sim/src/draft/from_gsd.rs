//! A slave as its GSD file describes it.

use pbscope_decode::gsd::{Device, Module};

use super::Slave;

/// The SAPs below the resource manager's.
pub(crate) const MAX_CONNECTIONS: u8 = 49;

impl Slave {
    /// Makes it this device with these modules, each setting at its default. Signals that no longer fit are dropped.
    pub fn take_device(&mut self, device: &Device, modules: &[&Module]) {
        let is_dpv1 = device.has("DPV1_Slave");
        let channels = device.number("C2_Max_Count_Channels").unwrap_or(1).min(MAX_CONNECTIONS.into()) as u8;
        self.ident = device.ident;
        self.config = modules.iter().flat_map(|module| &module.config).copied().collect();
        self.user_parameters = device.default_parameters(modules);
        (self.sync, self.freeze) = (device.has("Sync_Mode_supp"), device.has("Freeze_Mode_supp"));
        self.ms1 = is_dpv1 && device.has("C1_Read_Write_supp");
        self.ms2_connections = if is_dpv1 && device.has("C2_Read_Write_supp") { channels } else { 0 };
        self.drop_spare_signals();
    }

    /// Drops the signals for which its identifiers leave no room.
    pub fn drop_spare_signals(&mut self) {
        let (inputs, outputs) = pbscope_decode::protocol::dp::io_bytes(&self.config);
        for (signals, room) in [(&mut self.inputs, inputs), (&mut self.outputs, outputs)] {
            while signals.iter().map(super::Signal::size).sum::<usize>() > room {
                signals.pop();
            }
        }
    }
}
