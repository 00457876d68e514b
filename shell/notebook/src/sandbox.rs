//! Confining a document's process. `docs/security.md` says what that leaves it.
//!
//! The process starts as `quire-shell confine`, which gives up its rights and then becomes the app.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, bail};
use landlock::{
    ABI, Access as _, AccessFs, CompatLevel, Compatible, Ruleset, RulesetAttr, RulesetCreatedAttr,
    Scope, path_beneath_rules,
};
use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

/// An older kernel enforces as much of it as it knows.
const LANDLOCK: ABI = ABI::V6;
const SYSTEM: [&str; 14] = [
    "/usr",
    "/bin",
    "/sbin",
    "/lib",
    "/lib64",
    "/etc",
    // Often a link that leads out of /etc.
    "/etc/resolv.conf",
    "/nix/store",
    "/gnu/store",
    "/var/cache/fontconfig",
    "/sys/devices/system/cpu",
    "/proc/self",
    "/dev/urandom",
    "/dev/zero",
];

/// The variables that a document gets, by how their names start. Others may hold secrets.
const VARIABLES: [&str; 12] = [
    "FONTCONFIG_",
    "HOME",
    "LANG",
    "LC_",
    "LD_LIBRARY_PATH",
    "PATH",
    "QUIRE_FIXED_TIME",
    "RUST_",
    "TZ",
    "WAYLAND_DEBUG",
    "XDG_CONFIG_",
    "XDG_DATA_",
];

/// What a process may do in its document's directory.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
}

pub struct Sandbox<'a> {
    pub directory: &'a Path,
    pub access: Access,
    /// The folder of an installed app.
    pub app: Option<&'a Path>,
    pub has_network: bool,
}

impl Sandbox<'_> {
    /// More arguments go to `program`.
    pub fn command(&self, program: &Path) -> Command {
        let mut command = crate::apps::own_executable();
        let is_given = |name: &OsString| {
            VARIABLES.iter().any(|start| name.as_encoded_bytes().starts_with(start.as_bytes()))
        };
        command.env_clear().envs(std::env::vars_os().filter(|(name, _)| is_given(name)));
        command.arg("confine").arg(self.directory);
        command.arg(if self.access == Access::Write { "write" } else { "read" });
        command.arg(if self.has_network { "network" } else { "offline" });
        command.arg(self.app.unwrap_or(program)).arg(program);
        command
    }

    fn confine_files(&self, program: &Path) -> anyhow::Result<()> {
        let (all, read) = (AccessFs::from_all(LANDLOCK), AccessFs::from_read(LANDLOCK));
        // No links, which the shell would follow when it copies the document.
        let write = landlock::make_bitflags!(AccessFs::{
            WriteFile | Truncate | MakeReg | MakeDir | RemoveFile | RemoveDir | Refer
        });
        let own = if self.access == Access::Write { read | write } else { read };
        let shared = SYSTEM.iter().map(PathBuf::from).chain(users_fonts());
        let shared = shared.chain(self.app.into_iter().chain([program]).map(Path::to_owned));
        Ruleset::default()
            .handle_access(all)?
            .scope(Scope::from_all(LANDLOCK))?
            .create()?
            .add_rules(path_beneath_rules(shared, read))?
            .add_rules(path_beneath_rules(["/dev/null"], read | write))?
            .add_rules(path_beneath_rules([self.directory], own))?
            .restrict_self()?;
        Ok(())
    }

    /// Landlock stops neither UDP nor a connection to the desktop's socket, where `quire ctl` is served.
    fn confine_sockets(&self) -> anyhow::Result<()> {
        let Ok(architecture) = std::env::consts::ARCH.try_into() else { return Ok(()) };
        let argument = |index, comparison, value: i32| {
            SeccompCondition::new(index, SeccompCmpArgLen::Dword, comparison, value as u64)
        };
        let mut sockets = Vec::new();
        if self.has_network {
            let other =
                [libc::AF_INET, libc::AF_INET6].map(|kind| argument(0, SeccompCmpOp::Ne, kind));
            sockets.push(SeccompRule::new(other.into_iter().collect::<Result<_, _>>()?)?);
        }
        // A datagram can be sent from one of a pair to any address.
        let mut pairs = Vec::new();
        for kind in [libc::SOCK_DGRAM, libc::SOCK_RAW] {
            pairs.push(SeccompRule::new(vec![argument(1, SeccompCmpOp::MaskedEq(0xf), kind)?])?);
        }
        let mut refused = BTreeMap::from([
            (libc::SYS_socket, sockets),
            (libc::SYS_socketpair, pairs),
            (libc::SYS_io_uring_setup, Vec::new()),
        ]);
        if cfg!(target_arch = "x86_64") {
            const X32: i64 = 1 << 30;
            refused.extend(refused.clone().into_keys().map(|call| (call | X32, Vec::new())));
        }
        let refusal = SeccompAction::Errno(libc::EACCES as u32);
        let filter = SeccompFilter::new(refused, SeccompAction::Allow, refusal, architecture)?;
        Ok(seccompiler::apply_filter(&BpfProgram::try_from(filter)?)?)
    }
}

/// A document measures its text with the fonts that the compositor draws it in.
fn users_fonts() -> impl Iterator<Item = PathBuf> {
    let (base, home) = (xdg::BaseDirectories::new(), std::env::home_dir().unwrap_or_default());
    let data = base.get_data_home().into_iter().chain(base.get_data_dirs());
    data.map(|folder| folder.join("fonts"))
        .chain(base.get_config_file("fontconfig"))
        .chain([".fonts", ".fonts.conf", ".local/share/fonts"].map(|name| home.join(name)))
}

/// Takes the arguments that [`Sandbox::command`] gave. Returns the program and its arguments.
pub fn enter(arguments: &[OsString]) -> anyhow::Result<(&Path, &[OsString])> {
    let [directory, access, network, app, program, rest @ ..] = arguments else {
        bail!("quire-shell is started by quire; see quire --help");
    };
    let (directory, app, program) =
        (Path::new(directory), Some(Path::new(app)), Path::new(program));
    let access = if access == "write" { Access::Write } else { Access::Read };
    let sandbox = Sandbox { directory, access, app, has_network: network == "network" };
    let confined = sandbox.confine_files(program).and_then(|()| sandbox.confine_sockets());
    confined.with_context(|| format!("cannot confine {}", program.display()))?;
    Ok((program, rest))
}

/// What to tell the user if this kernel cannot keep documents from their files.
pub fn shortfall() -> Option<&'static str> {
    let ruleset = Ruleset::default().set_compatibility(CompatLevel::HardRequirement);
    let made = ruleset.handle_access(AccessFs::from_all(ABI::V1)).and_then(Ruleset::create);
    made.is_err().then_some("this kernel lacks Landlock, so documents can reach all your files")
}
