//! A client's socket, handed to the Wayland library a portion at a time.
//!
//! The library reads a socket until it is empty. Given the client's own, it would never return while
//! a client wrote faster than it reads. So it has one of a pair, and we carry the bytes both ways.

use std::io::{IoSlice, IoSliceMut};
use std::mem::MaybeUninit;
use std::net::Shutdown;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::rc::Rc;

use rustix::io::Errno;
use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer,
    SendAncillaryMessage, SendFlags, recvmsg, sendmsg,
};

const PORTION: usize = 16 << 10;
/// For as many descriptors as Wayland sends at once.
const ANCILLARY_SPACE: usize = rustix::cmsg_space!(ScmRights(28));

pub struct Relay {
    pub client: Rc<UnixStream>,
    library: UnixStream,
    /// Events that the client has had no room for.
    unsent: Portion,
}

#[derive(Default)]
struct Portion {
    bytes: Vec<u8>,
    files: Vec<OwnedFd>,
}

impl Relay {
    /// Also returns the library's end.
    pub fn new(client: UnixStream) -> std::io::Result<(Self, UnixStream)> {
        let (library, theirs) = UnixStream::pair()?;
        Ok((Self { client: Rc::new(client), library, unsent: Portion::default() }, theirs))
    }

    /// The library must then read them all, so that there is room for the next.
    pub fn pass_requests(&self, buffer: &mut Buffer) {
        match buffer.receive(&self.client).and_then(|mut portion| portion.send(&self.library)) {
            Ok(()) | Err(Errno::AGAIN | Errno::INTR) => {}
            Err(_) => _ = self.library.shutdown(Shutdown::Write),
        }
    }

    /// `flush` has the library write what it can. Returns whether any must wait for the client to read.
    pub fn pass_events(&mut self, buffer: &mut Buffer, mut flush: impl FnMut()) -> bool {
        loop {
            match self.unsent.send(&self.client) {
                Err(Errno::AGAIN) => return true,
                Err(Errno::INTR) => continue,
                // The end of its requests will tell that it has gone.
                Ok(()) | Err(_) => self.unsent = Portion::default(),
            }
            flush();
            let Ok(portion) = buffer.receive(&self.library) else { return false };
            self.unsent = portion;
        }
    }
}

/// One serves all clients.
pub struct Buffer(Box<[u8]>);

impl Default for Buffer {
    fn default() -> Self {
        Self(vec![0; PORTION].into())
    }
}

impl Buffer {
    fn receive(&mut self, from: &UnixStream) -> Result<Portion, Errno> {
        let mut space = [MaybeUninit::uninit(); ANCILLARY_SPACE];
        let mut ancillary = RecvAncillaryBuffer::new(&mut space);
        let flags = RecvFlags::DONTWAIT | RecvFlags::CMSG_CLOEXEC;
        let count =
            recvmsg(from, &mut [IoSliceMut::new(&mut self.0)], &mut ancillary, flags)?.bytes;
        let mut portion = Portion { bytes: self.0[..count].to_vec(), files: Vec::new() };
        for message in ancillary.drain() {
            if let RecvAncillaryMessage::ScmRights(files) = message {
                portion.files.extend(files);
            }
        }
        if count > 0 { Ok(portion) } else { Err(Errno::PIPE) }
    }
}

impl Portion {
    /// Keeps what was not sent.
    fn send(&mut self, to: &UnixStream) -> Result<(), Errno> {
        while !self.bytes.is_empty() {
            let files: Vec<_> = self.files.iter().map(AsFd::as_fd).collect();
            let mut space = [MaybeUninit::uninit(); ANCILLARY_SPACE];
            let mut ancillary = SendAncillaryBuffer::new(&mut space);
            if !files.is_empty() && !ancillary.push(SendAncillaryMessage::ScmRights(&files)) {
                return Err(Errno::MSGSIZE);
            }
            let flags = SendFlags::DONTWAIT | SendFlags::NOSIGNAL;
            let count = sendmsg(to, &[IoSlice::new(&self.bytes)], &mut ancillary, flags)?;
            self.bytes.drain(..count);
            self.files.clear();
        }
        Ok(())
    }
}
