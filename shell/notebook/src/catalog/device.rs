use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use uuid::Uuid;

/// Names this copy of a notebook, so that no two copies ever write the same file.
///
/// It is derived, not stored: a stored name would be copied along with the notebook or the home
/// directory. The hash keeps the machine's id private.
pub fn device_name(root: &Path) -> String {
    let machine = std::fs::read("/etc/machine-id").ok().filter(|id| !id.is_empty());
    let machine = machine.unwrap_or_else(|| rustix::system::uname().nodename().to_bytes().to_vec());
    let hash = Uuid::new_v5(
        &Uuid::NAMESPACE_OID,
        &[b"quire", &machine[..], root.as_os_str().as_bytes()].concat(),
    );
    format!("{:016x}", hash.as_u64_pair().0)
}
