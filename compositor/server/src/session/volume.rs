//! The volume keys, through whichever mixer is installed.

use std::process::{Command, Stdio};

use crate::config::Volume;

#[derive(Clone, Copy)]
pub enum Change {
    Up,
    Down,
    Mute,
}

/// For each change: PipeWire's command, PulseAudio's and ALSA's.
const MIXERS: [[&str; 3]; 3] = [
    [
        "wpctl set-volume -l 1 @DEFAULT_AUDIO_SINK@ 5%+",
        "pactl set-sink-volume @DEFAULT_SINK@ +5%",
        "amixer set Master 5%+",
    ],
    [
        "wpctl set-volume @DEFAULT_AUDIO_SINK@ 5%-",
        "pactl set-sink-volume @DEFAULT_SINK@ -5%",
        "amixer set Master 5%-",
    ],
    [
        "wpctl set-mute @DEFAULT_AUDIO_SINK@ toggle",
        "pactl set-sink-mute @DEFAULT_SINK@ toggle",
        "amixer set Master toggle",
    ],
];

pub fn change(config: &Volume, change: Change) {
    let commands: Vec<Vec<String>> = match [&config.up, &config.down, &config.mute][change as usize]
    {
        configured if !configured.is_empty() => vec![configured.clone()],
        _ => MIXERS[change as usize]
            .iter()
            .map(|command| command.split(' ').map(str::to_owned).collect())
            .collect(),
    };
    let works = |command: &Vec<String>| {
        let mut mixer = Command::new(&command[0]);
        mixer
            .args(&command[1..])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .is_ok_and(|status| status.success())
    };
    std::thread::Builder::new().spawn(move || commands.iter().any(works)).ok();
}
