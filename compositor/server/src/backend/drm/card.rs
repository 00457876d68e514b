//! One graphics card: the frame is composited once, upright, and copied to each of its screens.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow};
use quire_imagepoint::raster::PixelRect;
use smithay::backend::drm::{DrmDevice, DrmDeviceFd, DrmDeviceNotifier, DrmEventTime, DrmSurface};
use smithay::backend::session::Session;
use smithay::backend::session::libseat::LibSeatSession;
use smithay::backend::udev::{all_gpus, primary_gpu};
use smithay::reexports::drm::control::crtc;
use smithay::reexports::rustix::fs::OFlags;

use super::mapping::Screen;
use super::outputs::{self, Output};
use super::pacing::{Pacer, monotonic};
use super::view::View;
use super::{dumb, gles};
use crate::backend::{Image, Importer, Readiness};
use crate::config::Renderer;
use crate::mode::{Mode, Panel, Rotation};
use crate::render::Stage;

const RETRY_DELAY: Duration = Duration::from_millis(250);

/// A renderer, with the buffers of each screen that is lit.
pub(super) trait Scanout {
    /// Composites the frame, and returns what changed in it.
    fn compose(&mut self, stage: Stage) -> anyhow::Result<Vec<PixelRect>>;
    fn capture(&mut self) -> anyhow::Result<Image>;
    fn importer(&mut self) -> &mut dyn Importer;
    fn light(&mut self, surface: DrmSurface) -> anyhow::Result<()>;
    fn darken(&mut self, crtc: crtc::Handle);
    /// Queues a flip to the frame. `damage` is what has changed on that screen since its last.
    fn present(&mut self, crtc: crtc::Handle, view: &View, damage: PixelRect)
    -> anyhow::Result<()>;
    fn flipped(&mut self, crtc: crtc::Handle);
}

struct Lit {
    output: Output,
    /// In the screen's own pixels.
    unsent: PixelRect,
    is_flipping: bool,
    pacer: Pacer,
}

pub(super) struct Card {
    scanout: Box<dyn Scanout>,
    device: DrmDevice,
    /// The main screen first; the others mirror it.
    connected: Vec<Output>,
    lit: Vec<Lit>,
    mode: Mode,
    /// Whether the frame is of that mode, and so may be shown.
    has_frame: bool,
    retry_at: Option<Instant>,
    is_blank: bool,
    pub is_lid_closed: bool,
}

impl Card {
    /// Opens the first card that has a screen, trying the one that the machine booted on first.
    pub fn open(
        session: &mut LibSeatSession,
        renderer: Renderer,
    ) -> anyhow::Result<(Self, DrmDeviceNotifier)> {
        let seat = session.seat();
        let mut failure = anyhow!("there is no graphics card on {seat}");
        for path in
            primary_gpu(&seat).ok().flatten().into_iter().chain(all_gpus(&seat).unwrap_or_default())
        {
            match Self::open_path(session, &path, renderer)
                .with_context(|| format!("cannot use {}", path.display()))
            {
                Ok(card) => return Ok(card),
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    fn open_path(
        session: &mut LibSeatSession,
        path: &Path,
        renderer: Renderer,
    ) -> anyhow::Result<(Self, DrmDeviceNotifier)> {
        let fd = DrmDeviceFd::new(
            session
                .open(path, OFlags::RDWR | OFlags::CLOEXEC | OFlags::NOCTTY | OFlags::NONBLOCK)?
                .into(),
        );
        let (device, vblanks) = DrmDevice::new(fd.clone(), true)?;
        let connected = outputs::scan(&device, &[]);
        let size = connected.first().context("no screen is connected to it")?.size();
        let scanout: Box<dyn Scanout> = match (
            renderer,
            (renderer != Renderer::Pixman)
                .then(|| gles::Gles::new(&fd, renderer == Renderer::Gles)),
        ) {
            (_, Some(Ok(gles))) => Box::new(gles),
            (Renderer::Gles, Some(Err(error))) => return Err(error),
            (_, failure) => {
                failure
                    .and_then(Result::err)
                    .inspect(|error| tracing::info!("compositing with pixman: {error:#}"));
                Box::new(dumb::Dumb::new()?)
            }
        };
        let mode = Mode { panel: size, scale: 1.0, rotation: Rotation::None };
        let (lit, has_frame, retry_at, is_blank, is_lid_closed) = Default::default();
        Ok((
            Self {
                scanout,
                device,
                connected,
                lit,
                mode,
                has_frame,
                retry_at,
                is_blank,
                is_lid_closed,
            },
            vblanks,
        ))
    }

    /// That of the main screen, or as it was while there is none.
    pub fn panel(&self) -> Panel {
        self.connected.first().map_or(
            Panel { size: self.mode.panel, scale: self.mode.scale, mounting: Rotation::None },
            Output::panel,
        )
    }

    pub fn is_docked(&self) -> bool {
        self.connected.iter().any(|output| !output.is_built_in)
    }

    pub fn screens(&self) -> Vec<Screen<'_>> {
        let screens = self.connected.iter();
        screens
            .map(|output| Screen {
                name: &output.name,
                millimetres: output.millimetres,
                view: self.view(output),
            })
            .collect()
    }

    pub fn rescan(&mut self) {
        if self.device.is_active() {
            self.connected = outputs::scan(&self.device, &self.connected);
            if self.is_lid_closed && self.is_docked() {
                self.connected.retain(|output| !output.is_built_in);
            }
            self.lit
                .extract_if(.., |lit| !self.connected.contains(&lit.output))
                .for_each(|lit| self.scanout.darken(lit.output.crtc));
        }
    }

    pub fn set_mode(&mut self, mode: Mode) {
        self.has_frame &= std::mem::replace(&mut self.mode, mode) == mode;
        self.lit.iter_mut().for_each(|lit| lit.unsent = lit.output.area());
    }

    pub fn set_blank(&mut self, is_blank: bool) {
        self.is_blank = is_blank;
        self.darken();
    }

    pub fn pause(&mut self) {
        self.device.pause();
        self.darken();
    }

    pub fn activate(&mut self) {
        self.device
            .activate(true)
            .inspect_err(|error| tracing::warn!("cannot take the graphics card back: {error}"))
            .ok();
    }

    /// Turns every screen off. Those that should be on come back with the next frame.
    pub fn darken(&mut self) {
        self.lit.drain(..).for_each(|lit| self.scanout.darken(lit.output.crtc));
        self.has_frame = false;
    }

    pub fn readiness(&mut self) -> Readiness {
        match self.main_screen() {
            Some(lit) if lit.is_flipping => Readiness::Later,
            Some(lit) => lit.pacer.delay(monotonic()).map_or(Readiness::Now, Readiness::After),
            None => Readiness::Now,
        }
    }

    pub fn draw(&mut self, stage: Stage) -> anyhow::Result<bool> {
        let started = monotonic();
        let damage =
            self.scanout.compose(stage)?.into_iter().fold(PixelRect::default(), PixelRect::union);
        self.has_frame = true;
        for index in 0..self.lit.len() {
            let changed = self.view(&self.lit[index].output).to_screen(damage);
            self.lit[index].unsent = self.lit[index].unsent.union(changed);
        }
        self.present();
        if let Some(lit) = self.main_screen().filter(|lit| lit.is_flipping) {
            lit.pacer.drew(started, monotonic());
        }
        Ok(!damage.is_empty())
    }

    /// Sends the frame to each screen that lacks it and is free. Returns when to try again, if one failed.
    pub fn present(&mut self) -> Option<Duration> {
        if !self.has_frame || self.is_blank || !self.device.is_active() {
            return None;
        }
        self.retry_at.take_if(|at| *at <= Instant::now());
        for output in self.connected.clone() {
            if self.retry_at.is_some() && !self.lit.iter().any(|lit| lit.output == output) {
                continue;
            }
            if let Err(error) = self.present_on(&output) {
                tracing::warn!("cannot show a frame on {}: {error:#}", output.name);
                self.lit.retain(|lit| lit.output != output);
                self.scanout.darken(output.crtc);
                self.retry_at = Some(Instant::now() + RETRY_DELAY);
            }
        }
        self.retry_at.map(|at| at.saturating_duration_since(Instant::now()))
    }

    pub fn is_behind(&self) -> bool {
        self.lit.iter().any(|lit| lit.is_flipping || !lit.unsent.is_empty())
    }

    pub fn flipped(&mut self, crtc: crtc::Handle, time: Option<DrmEventTime>) {
        if let Some(lit) =
            self.lit.iter_mut().find(|lit| lit.output.crtc == crtc && lit.is_flipping)
        {
            lit.is_flipping = false;
            lit.pacer.flipped(match time {
                Some(DrmEventTime::Monotonic(time)) if !time.is_zero() => time,
                _ => monotonic(),
            });
            self.scanout.flipped(crtc);
        }
    }

    pub fn capture(&mut self) -> anyhow::Result<Image> {
        self.scanout.capture()
    }

    pub fn importer(&mut self) -> &mut dyn Importer {
        self.scanout.importer()
    }

    fn present_on(&mut self, output: &Output) -> anyhow::Result<()> {
        if !self.lit.iter().any(|lit| lit.output == *output) {
            self.scanout.light(self.device.create_surface(
                output.crtc,
                output.mode,
                &[output.connector],
            )?)?;
            self.lit.push(Lit {
                output: output.clone(),
                unsent: output.area(),
                is_flipping: false,
                pacer: Pacer::new(output.refresh_period()),
            });
        }
        let view = self.view(output);
        for lit in self
            .lit
            .iter_mut()
            .filter(|lit| lit.output == *output && !lit.is_flipping && !lit.unsent.is_empty())
        {
            self.scanout.present(output.crtc, &view, std::mem::take(&mut lit.unsent))?;
            lit.is_flipping = true;
        }
        Ok(())
    }

    fn main_screen(&mut self) -> Option<&mut Lit> {
        self.lit.iter_mut().find(|lit| Some(&lit.output) == self.connected.first())
    }

    fn view(&self, output: &Output) -> View {
        let is_main = Some(output) == self.connected.first();
        View::new(
            self.mode.screen(),
            if is_main { self.mode.rotation } else { output.mounting },
            output.size(),
        )
    }
}
