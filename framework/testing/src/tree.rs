use serde::Deserialize;

/// A window on screen, as `quire ctl tree` gives it.
#[derive(Debug, Deserialize)]
#[non_exhaustive]
pub struct Node {
    /// What kind of thing it is, such as `button`.
    pub class: String,
    /// Its label, or else its text.
    pub label: String,
    /// The process that it belongs to.
    pub pid: i32,
    /// Its left and top edges, width and height, in the pixels of a screenshot.
    pub rect: [i64; 4],
    /// Which of `checked`, `selected`, `unavailable`, `invalid` and `focused` it is, among others.
    #[serde(default)]
    pub states: Vec<String>,
    /// That of a field, a pop-up choice, a slider or a progress bar.
    pub value: Option<String>,
    /// From back to front.
    pub children: Vec<Node>,
}

impl Node {
    /// Itself and all that is in it, from back to front.
    pub fn all(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children.iter().flat_map(Self::all)).collect()
    }

    /// Those of a class.
    pub fn of_class(&self, class: &str) -> Vec<&Self> {
        self.all().into_iter().filter(|node| node.class == class).collect()
    }

    /// Their labels.
    pub fn labels_of(&self, class: &str) -> Vec<String> {
        self.of_class(class).into_iter().map(|node| node.label.clone()).collect()
    }

    /// The frontmost with this label. Of a control and the words in it, that is the control.
    #[track_caller]
    pub fn labelled(&self, label: &str) -> &Self {
        self.find(label).unwrap_or_else(|| panic!("nothing is labelled {label}"))
    }

    /// The same, if there is any.
    pub fn find(&self, label: &str) -> Option<&Self> {
        let inner = self.children.iter().rev().find_map(|child| child.find(label));
        if self.label == label {
            inner.filter(|inner| inner.class != "label").or(Some(self))
        } else {
            inner
        }
    }

    /// Whether it has one of the [states](Self::states).
    pub fn is(&self, state: &str) -> bool {
        self.states.iter().any(|other| other == state)
    }

    /// Its middle.
    pub fn centre(&self) -> (f64, f64) {
        let [x, y, width, height] = self.rect.map(|length| length as f64);
        (x + width / 2.0, y + height / 2.0)
    }
}
