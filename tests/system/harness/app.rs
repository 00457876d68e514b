//! An app made with the SDK, on a thread of the test's, that does what the test tells it.

use std::os::unix::net::UnixStream;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

use quire_sdk::{Page, Session, Window};

use super::{Desktop, eventually};

type Job = Box<dyn FnOnce(&mut App) + Send>;

pub struct App {
    pub session: Session<Self>,
    /// The page, whose layout is free.
    pub page: Window<Self>,
    /// Whatever must outlive the job that made it.
    pub kept: Vec<Box<dyn std::any::Any>>,
    log: Arc<Mutex<Vec<String>>>,
    is_done: bool,
}

impl App {
    pub fn note(&self, what: impl std::fmt::Debug) {
        self.log.lock().unwrap().push(format!("{what:?}"));
    }

    /// A window in `parent`, labelled and tagged with `tag`.
    pub fn add(&self, parent: &Window<Self>, tag: u32) -> Window<Self> {
        let window = self.session.window("window").tag(tag).label(&format!("#{tag}"));
        parent.add(&window);
        window
    }

    pub fn find(&self, tag: u32) -> Window<Self> {
        self.page.find(tag).unwrap()
    }

    fn await_job(&self, jobs: Receiver<Job>) {
        let run = |app: &mut Self, (job, jobs): (Option<Job>, _)| match job {
            Some(job) => {
                job(app);
                app.await_job(jobs);
            }
            None => app.is_done = true,
        };
        self.session.in_background(move || (jobs.recv().ok(), jobs), run).unwrap();
    }
}

pub struct Remote<'a> {
    desktop: &'a Desktop,
    socket: UnixStream,
    jobs: Sender<Job>,
    log: Arc<Mutex<Vec<String>>>,
    pub thread: JoinHandle<Result<(), String>>,
}

impl<'a> Remote<'a> {
    /// Starts an app whose page is on screen.
    pub fn page(desktop: &'a Desktop, title: &'static str) -> Self {
        let remote = Self::start(desktop, Some(title));
        eventually("the page shows", || desktop.title() == title);
        remote
    }

    /// Starts an app whose page is the guest of a window of this one's.
    pub fn guest(&self, host: u32) -> Self {
        self.run(move |app| {
            _ = app.find(host).offer(|app, token| app.note(format_args!("{token}")))
        });
        let (guest, token) = (Self::start(self.desktop, None), self.notes().remove(0));
        guest.run(move |app| app.page.label("guest").embed(&token));
        guest
    }

    fn start(desktop: &'a Desktop, title: Option<&'static str>) -> Self {
        let (stream, (jobs, inbox), log) =
            (UnixStream::connect(desktop.socket()).unwrap(), channel(), Arc::default());
        let (shared, socket) = (Arc::clone(&log), stream.try_clone().unwrap());
        let thread = std::thread::spawn(move || {
            let connection = Page::over(stream).unwrap();
            let session = connection.session().clone();
            let mut app = App {
                page: session.window("page").free(),
                session,
                kept: Vec::new(),
                log: shared,
                is_done: false,
            };
            app.await_job(inbox);
            let page = app.page.clone();
            match title {
                Some(title) => connection.run(
                    title,
                    &page,
                    &mut app,
                    |app| app.is_done,
                    |app, error| app.note(error),
                ),
                None => {
                    connection.run_unseen(&mut app, |app| app.is_done, |app, error| app.note(error))
                }
            }
            .map_err(|error| error.to_string())
        });
        Self { desktop, socket, jobs, log, thread }
    }

    /// Runs a job, and waits for all that follows from it.
    pub fn run<T: Send + 'static>(&self, job: impl FnOnce(&mut App) -> T + Send + 'static) -> T {
        let (done, result) = channel();
        self.jobs.send(Box::new(move |app| done.send(job(app)).unwrap())).unwrap();
        let result = result.recv().unwrap();
        self.desktop.ctl(&["wait"]);
        result
    }

    /// Ends the app and its connection, without a word to anybody.
    pub fn die(self) {
        self.socket.shutdown(std::net::Shutdown::Both).unwrap();
    }

    /// Makes the app hang until the value returned is dropped.
    pub fn hang(&self) -> impl Drop + use<> {
        let ((release, released), (hung, is_hung)) = (channel::<()>(), channel());
        self.jobs.send(Box::new(move |_| _ = (hung.send(()), released.recv()))).unwrap();
        is_hung.recv().unwrap();
        Box::new(release)
    }

    /// What it has noted since this was last called.
    pub fn notes(&self) -> Vec<String> {
        std::mem::take(&mut self.log.lock().unwrap())
    }
}
