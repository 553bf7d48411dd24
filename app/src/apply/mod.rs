//! The one place where commands change the state of the window.

mod capture;
mod files;
mod filter;
mod frames;
mod saving;
mod view;

use pbscope_decode::fields::Tone;
use pbscope_decode::files::{FileError, Recording};
use pbscope_decode::text::{Describe, Text};

pub(crate) use frames::Outcome;
pub(crate) use saving::{Saved, Saving};

use crate::app::App;
use crate::command::Command;
use crate::dialogs::{ConnectionForm, Purpose, Question};
use crate::document::Document;
use crate::working::Claim;

/// Why a command could not be carried out.
struct Refusal(Text);

impl From<FileError> for Refusal {
    fn from(error: FileError) -> Self {
        Self(error.describe())
    }
}

type Applied = Result<(), Refusal>;

impl App {
    pub(crate) fn apply(&mut self, command: Command) {
        self.hint = None;
        let applied = match command {
            Command::Confirmed(command) => self.carry_out(*command, true),
            command => self.ask_or_carry_out(command),
        };
        self.report(applied);
    }

    fn report(&mut self, applied: Applied) {
        if let Err(Refusal(text)) = applied {
            self.tell(Tone::Error, text);
        }
    }

    fn ask_or_carry_out(&mut self, command: Command) -> Applied {
        if command.replaces_document() && self.saving.is_some() {
            return Err(Refusal(Text::new("message-still-saving")));
        }
        let Some(document) =
            self.document.as_ref().filter(|document| command.replaces_document() && document.is_unsaved())
        else {
            return self.carry_out(command, false);
        };
        // A file that will not open is no reason to ask.
        if let Command::Open(path) = &command {
            Recording::open(path)?;
        }
        self.dialogs.question = Some(Question::Unsaved { capture: document.claim.is_some(), next: command });
        Ok(())
    }

    fn carry_out(&mut self, command: Command, confirmed: bool) -> Applied {
        match command {
            Command::ChooseFile => self.choose(Purpose::Open),
            Command::Open(path) => self.open(&path)?,
            Command::Save(then) => self.save(then)?,
            Command::SaveAs(output) => self.choose(Purpose::Save(output)),
            Command::SaveTo(path, output) => self.save_to(path, output, confirmed)?,
            Command::CancelSave => self.saving.iter().for_each(|saving| saving.job.cancel()),
            Command::Close => self.close(),
            Command::Quit => {
                self.close();
                self.quitting = true;
                self.context.send_viewport_cmd(egui::ViewportCommand::Close);
            }
            Command::Confirmed(command) => self.carry_out(*command, true)?,
            Command::Recover(at) => self.recover(at)?,
            Command::DiscardLeftover(at) => self.discard_leftover(at, confirmed),
            Command::ShowConnection => {
                self.dialogs.connection = Some(ConnectionForm::new(&self.settings, self.link.as_ref()))
            }
            Command::Configure(server, change) => self.link_to(server)?.configure(change),
            Command::Capture(server, plan) => self.capture(server, plan)?,
            Command::Demo(plan) => self.demo(plan)?,
            Command::Stop => self.stop(),
            Command::Disconnect => self.disconnect(),
            Command::Filter(command) => self.change_filter(command)?,
            Command::Frames(command) => self.change_frames(command)?,
            Command::View(command) => self.change_view(command),
            Command::Adjust(change) => self.adjust(&*change),
        }
        Ok(())
    }

    /// The user has had their say on the old document, so a capture that was not saved is deleted.
    fn replace_document(&mut self, new: Option<Document>) {
        let old = std::mem::replace(&mut self.document, new);
        old.and_then(|old| old.claim).into_iter().for_each(Claim::discard);
        self.saving.iter_mut().for_each(Saving::detach);
        (self.queued_save, self.task) = (None, None);
        self.refilter();
    }

    fn close(&mut self) {
        self.link = None;
        self.messages.clear();
        self.replace_document(None);
    }
}
