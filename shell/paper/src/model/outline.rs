//! What is known of a document without reading any sheet.

use std::collections::{BTreeMap, BTreeSet};

use quire_sdk::imagepoint::Rect;
use quire_sdk::storage::Journal;
use quire_sdk::{Error, Result};
use serde::{Deserialize, Serialize};

use super::{FARTHEST, Face, FileName, MOST_LAYERS, Sheet, SheetId};

const PART: u64 = 0;
/// A reach is rounded up to this, so that few items need to record one.
const REACH_STEP: f64 = 32.0;

/// Of the settings for one thing, the last counts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Setting {
    Sheet(SheetId, Standing),
    Roll(Roll),
    Layer(u16, Layer),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Standing {
    /// A stretch of the roll, or a sheet that was never made.
    #[default]
    Loose,
    Bound {
        order: f64,
        face: Face,
    },
    Removed,
}

/// What follows the last bound sheet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Roll {
    pub is_endless: bool,
    pub face: Face,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Layer {
    pub name: String,
    pub is_hidden: bool,
}

/// A file that was imported.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Original {
    pub name: String,
    pub file: FileName,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Record {
    Set(Setting),
    /// Left, bottom, right and top of a box that a sheet's items have been within.
    Reach(SheetId, [f64; 4]),
    Original(Original),
}

pub struct Outline {
    journal: Journal,
    pub standings: BTreeMap<SheetId, Standing>,
    pub roll: Roll,
    /// From back to front.
    pub layers: Vec<Layer>,
    /// Of every sheet that was ever written on.
    pub reach: BTreeMap<SheetId, Rect>,
}

impl Outline {
    pub(super) fn read(journal: &Journal) -> Result<Self> {
        let mut outline = Self {
            journal: journal.clone(),
            standings: BTreeMap::new(),
            roll: Roll { is_endless: true, face: Face::roll() },
            layers: vec![Layer::default()],
            reach: BTreeMap::new(),
        };
        for (_, record) in journal.read(PART)? {
            match record {
                Record::Set(setting) => _ = outline.adopt(setting.checked()?),
                Record::Original(_) => {}
                Record::Reach(id, edges) => {
                    let [left, bottom, right, top] = edges.map(|e| e.clamp(-FARTHEST, FARTHEST));
                    let rect = Rect { left, bottom, right, top };
                    outline
                        .reach
                        .entry(id)
                        .and_modify(|all| *all = all.union(rect))
                        .or_insert(rect);
                }
            }
        }
        // A sheet whose reach was lost to damage must still show.
        for id in journal.parts().into_iter().filter_map(SheetId::of_part) {
            outline.reach.entry(id).or_default();
        }
        Ok(outline)
    }

    /// Returns the setting that it replaces.
    pub(super) fn set(&mut self, setting: Setting) -> Result<Setting> {
        let setting = setting.checked()?;
        self.journal.append(PART, &Record::Set(setting.clone()))?;
        Ok(self.adopt(setting))
    }

    pub(super) fn add_original(&mut self, original: Original) -> Result<()> {
        self.journal.append(PART, &Record::Original(original)).map(drop)
    }

    /// Returns the sheet's reach, if it has grown.
    pub(super) fn extend_reach(&mut self, id: SheetId, bounds: Rect) -> Result<Option<Rect>> {
        let known = self.reach.get(&id).copied();
        if known.is_some_and(|known| known.holds(bounds)) {
            return Ok(None);
        }
        let all = bounds.union(known.unwrap_or_default());
        let out = |length: f64| (length / REACH_STEP).ceil() * REACH_STEP;
        let edges = [-out(-all.left), -out(-all.bottom), out(all.right), out(all.top)];
        self.journal.append(PART, &Record::Reach(id, edges))?;
        let [left, bottom, right, top] = edges;
        self.reach.insert(id, Rect { left, bottom, right, top });
        Ok(self.reach.get(&id).copied())
    }

    /// The sheets that are not bound but hold items, as when one device removes a sheet that
    /// another writes on. The stretches of an endless roll show anyway, and are left out.
    pub(super) fn strays(&self) -> Result<BTreeSet<SheetId>> {
        let mut strays = BTreeSet::new();
        for &id in self.reach.keys() {
            let is_unplaced = match self.standings.get(&id).unwrap_or(&Standing::Loose) {
                Standing::Bound { .. } => false,
                Standing::Loose => !(self.roll.is_endless && id.0 < super::ROLL_LENGTH),
                Standing::Removed => true,
            };
            if is_unplaced && Sheet::has_items(&self.journal, id)? {
                strays.insert(id);
            }
        }
        Ok(strays)
    }

    pub fn shows(&self, layer: u16) -> bool {
        self.layers.get(usize::from(layer)).is_none_or(|layer| !layer.is_hidden)
    }

    pub fn layer_name(&self, layer: u16) -> String {
        match self.layers.get(usize::from(layer)) {
            Some(Layer { name, .. }) if !name.is_empty() => name.clone(),
            _ => format!("Layer {}", layer + 1),
        }
    }

    fn adopt(&mut self, setting: Setting) -> Setting {
        match setting {
            Setting::Sheet(id, standing) => {
                Setting::Sheet(id, self.standings.insert(id, standing).unwrap_or_default())
            }
            Setting::Roll(roll) => Setting::Roll(std::mem::replace(&mut self.roll, roll)),
            Setting::Layer(index, layer) => {
                let at = usize::from(index);
                self.layers.resize(self.layers.len().max(at + 1), Layer::default());
                Setting::Layer(index, std::mem::replace(&mut self.layers[at], layer))
            }
        }
    }
}

impl Setting {
    fn checked(self) -> Result<Self> {
        let problem = match &self {
            Self::Sheet(_, Standing::Bound { face, .. }) | Self::Roll(Roll { face, .. })
                if !face.is_valid() =>
            {
                "a sheet's size or ruling is out of range".to_owned()
            }
            Self::Layer(index, _) if *index >= MOST_LAYERS => {
                format!("a document has at most {MOST_LAYERS} layers")
            }
            _ => return Ok(self),
        };
        Err(Error::App(problem))
    }
}
