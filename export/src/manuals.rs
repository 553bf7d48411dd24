//! A program's manual pages and shell completions, for its package. It is no part of the library's interface.

use std::path::Path;
use std::{fs, io};

use clap_complete::Shell;

const SHELLS: [(Shell, &str); 4] = [
    (Shell::Bash, "bash-completion/completions"),
    (Shell::Zsh, "zsh/site-functions"),
    (Shell::Fish, "fish/vendor_completions.d"),
    (Shell::PowerShell, "powershell"),
];

/// Writes them where they belong under a `share` folder.
pub fn write(mut command: clap::Command, share: &Path) -> io::Result<()> {
    let folder = |name: &str| fs::create_dir_all(share.join(name)).map(|()| share.join(name));
    clap_mangen::generate_to(command.clone(), folder("man/man1")?)?;
    let program = command.get_name().to_owned();
    for (shell, name) in SHELLS {
        clap_complete::generate_to(shell, &mut command, &program, folder(name)?)?;
    }
    Ok(())
}
