//! What an InkML trace is read with: its channels and its brush.

use std::collections::{HashMap, HashSet};

use roxmltree::{NS_XML_URI, Node};

use crate::import::{Reading, xml};

/// References may lead in a circle.
const LONGEST_CHAIN: usize = 8;

pub struct Definitions<'a> {
    by_id: HashMap<&'a str, Node<'a, 'a>>,
    /// The ids that a `traceView` refers to.
    viewed: HashSet<&'a str>,
}

fn id<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    node.attribute((NS_XML_URI, "id")).or(node.attribute("id"))
}

impl<'a> Definitions<'a> {
    pub fn of(root: Node<'a, 'a>) -> Self {
        let viewed = root.descendants().filter_map(|node| node.attribute("traceDataRef"));
        Self {
            by_id: root.descendants().filter_map(|node| Some((id(node)?, node))).collect(),
            viewed: viewed.map(|id| id.trim().trim_start_matches('#')).collect(),
        }
    }

    /// Whether a view shows any of it.
    pub fn is_viewed(&self, node: Node<'a, 'a>) -> bool {
        node.descendants().filter_map(id).any(|id| self.viewed.contains(id))
    }

    /// The element that an attribute refers to. The standard's defaults need no definition.
    fn follow(&self, node: Node, attribute: &str) -> Reading<Option<Node<'a, 'a>>> {
        let Some(id) = node.attribute(attribute) else { return Ok(None) };
        let id = id.trim().trim_start_matches('#');
        match self.by_id.get(id) {
            None if id.is_empty() || id.starts_with("Default") => Ok(None),
            None => Err(xml::fault(node, format!("refers to {id:.40?}, which is not defined"))),
            found => Ok(found.copied()),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    format: Option<Node<'a, 'a>>,
    source: Option<Node<'a, 'a>>,
    brush: Option<Node<'a, 'a>>,
    pub is_transformed: bool,
}

pub struct Channel<'a> {
    pub name: &'a str,
    /// From a value to our units, degrees or milliseconds.
    pub scale: f64,
    pub least: f64,
    pub greatest: Option<f64>,
    pub is_intermittent: bool,
}

/// One of a unit, in our units, degrees or milliseconds.
fn unit(name: &str) -> Option<f64> {
    Some(match name.trim() {
        "m" => 96.0 / 0.0254,
        "cm" => 96.0 / 2.54,
        "mm" => 96.0 / 25.4,
        "himetric" => 96.0 / 2540.0,
        "in" => 96.0,
        "pt" => 96.0 / 72.0,
        "pc" => 16.0,
        "rad" => 1f64.to_degrees(),
        "s" => 1000.0,
        "px" | "deg" | "ms" => 1.0,
        _ => return None,
    })
}

impl<'a> Context<'a> {
    pub fn referred_to_by(mut self, node: Node<'a, 'a>, all: &Definitions<'a>) -> Reading<Self> {
        for attribute in ["contextRef", "brushRef"] {
            if let Some(target) = all.follow(node, attribute)? {
                self.adopt(target, all, 0)?;
            }
        }
        Ok(self)
    }

    pub fn adopt(&mut self, node: Node<'a, 'a>, all: &Definitions<'a>, depth: usize) -> Reading {
        if depth > LONGEST_CHAIN {
            return Err(xml::fault(node, "refers to itself, or through too many others"));
        }
        match xml::name(node) {
            "brush" => self.brush = Some(node),
            "traceFormat" => self.format = Some(node),
            "inkSource" => {
                self.source = Some(node);
                self.format =
                    xml::elements(node).find(|n| xml::name(*n) == "traceFormat").or(self.format);
            }
            "canvasTransform" => {
                let is_identity =
                    |node: Node| node.attribute("type").is_none_or(|t| t == "identity");
                self.is_transformed = !node.descendants().all(is_identity);
            }
            "context" => {
                for attribute in [
                    "contextRef",
                    "inkSourceRef",
                    "traceFormatRef",
                    "brushRef",
                    "canvasTransformRef",
                ] {
                    if let Some(target) = all.follow(node, attribute)? {
                        self.adopt(target, all, depth + 1)?;
                    }
                }
                for part in xml::elements(node).filter(|part| xml::name(*part) != "context") {
                    self.adopt(part, all, depth + 1)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub fn channels(&self) -> Reading<Vec<Channel<'a>>> {
        let Some(format) = self.format else {
            let plain = |name| Channel {
                name,
                scale: 1.0,
                least: 0.0,
                greatest: None,
                is_intermittent: false,
            };
            return Ok(vec![plain("X"), plain("Y")]);
        };
        let channels = format.descendants().filter(|node| xml::name(*node) == "channel");
        channels.map(|node| self.channel(node, node.parent() != Some(format))).collect()
    }

    fn channel(&self, node: Node<'a, 'a>, is_intermittent: bool) -> Reading<Channel<'a>> {
        let name = node.attribute("name").unwrap_or_default().trim();
        let resolution = self.source.iter().flat_map(Node::descendants).find(|property| {
            property.attribute("channel") == Some(name)
                && property.attribute("name") == Some("resolution")
        });
        let steps = resolution.map(|node| xml::number(node, "value")).transpose()?;
        let per = resolution.and_then(|node| unit(node.attribute("units")?.strip_prefix("1/")?));
        let own = node.attribute("units").and_then(unit);
        // Office names a unit for whole numbers that count steps of the resolution.
        let counts_steps = own.is_none() || node.attribute("type") == Some("integer");
        let scale = match (steps.filter(|steps| *steps > 0.0 && counts_steps), per.or(own)) {
            (Some(steps), Some(per)) => per / steps,
            _ => own.unwrap_or(1.0),
        };
        let sign = if node.attribute("orientation") == Some("-ve") { -1.0 } else { 1.0 };
        let (least, greatest) =
            (xml::optional_number(node, "min")?, xml::optional_number(node, "max")?);
        Ok(Channel {
            name,
            scale: scale * sign,
            least: least.unwrap_or(0.0),
            greatest,
            is_intermittent,
        })
    }

    /// A property of the brush, or of one that it inherits from.
    pub fn property(&self, name: &str, all: &Definitions<'a>) -> Option<Node<'a, 'a>> {
        let brushes =
            std::iter::successors(self.brush, |brush| all.follow(*brush, "brushRef").ok()?);
        let mut properties = brushes.take(LONGEST_CHAIN).flat_map(xml::elements);
        properties.find(|property| property.attribute("name") == Some(name))
    }

    pub fn length(&self, name: &str, all: &Definitions<'a>) -> Reading<Option<f64>> {
        let Some(node) = self.property(name, all) else { return Ok(None) };
        Ok(Some(
            xml::number(node, "value")? * node.attribute("units").and_then(unit).unwrap_or(1.0),
        ))
    }
}
