use serde::Deserialize;

/// A node of `quire ctl tree`.
#[derive(Debug, Deserialize)]
pub struct Node {
    pub class: String,
    pub label: String,
    pub pid: i32,
    pub rect: [i64; 4],
    pub children: Vec<Node>,
}

impl Node {
    /// From back to front.
    pub fn all(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children.iter().flat_map(Self::all)).collect()
    }

    pub fn of_class(&self, class: &str) -> Vec<&Self> {
        self.all().into_iter().filter(|node| node.class == class).collect()
    }

    pub fn labels_of(&self, class: &str) -> Vec<String> {
        self.of_class(class).into_iter().map(|node| node.label.clone()).collect()
    }

    #[track_caller]
    pub fn labelled(&self, label: &str) -> &Self {
        self.all()
            .into_iter()
            .rfind(|node| node.label == label)
            .unwrap_or_else(|| panic!("nothing is labelled {label}"))
    }

    pub fn centre(&self) -> (f64, f64) {
        let [x, y, width, height] = self.rect.map(|length| length as f64);
        (x + width / 2.0, y + height / 2.0)
    }
}
