//! The properties of characters that a pattern can ask for, by Unicode's names.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Property {
    Group(GeneralCategoryGroup),
    Category(GeneralCategory),
    Alphabetic,
}

impl Property {
    pub const NAMES: [(&str, Property); 8] = [
        ("L", Property::Group(GeneralCategoryGroup::Letter)),
        ("M", Property::Group(GeneralCategoryGroup::Mark)),
        ("N", Property::Group(GeneralCategoryGroup::Number)),
        ("P", Property::Group(GeneralCategoryGroup::Punctuation)),
        ("S", Property::Group(GeneralCategoryGroup::Symbol)),
        ("Nd", Property::Category(GeneralCategory::DecimalNumber)),
        ("Pc", Property::Category(GeneralCategory::ConnectorPunctuation)),
        ("Alphabetic", Property::Alphabetic),
    ];

    pub fn named(name: &str) -> Option<Property> {
        Property::NAMES.iter().find(|known| known.0 == name).map(|known| known.1)
    }

    pub fn holds_of(self, c: char) -> bool {
        match self {
            Property::Group(group) => c.general_category_group() == group,
            Property::Category(category) => c.general_category() == category,
            Property::Alphabetic => c.is_alphabetic(),
        }
    }
}
