//! Words with two pronunciations. Each has the one that is usual in songs, unless its neighbours
//! call for the other.

use super::pronunciation::{self, StressedPhoneme};

/// What the words beside a word make of it.
#[derive(Clone, Copy)]
enum Role {
    Noun,
    Verb,
    /// A verb in -s.
    ThirdPerson,
    Past,
    /// Only the words that are listed decide.
    Listed,
}

struct Homograph {
    word: &'static str,
    /// In ARPAbet.
    usual: &'static str,
    other: &'static str,
    /// The role in which it has the other pronunciation.
    role: Role,
    /// Words before it that call for the other too; and words after it, unless it is a noun.
    before: &'static str,
    after: &'static str,
}

const fn pair(
    word: &'static str,
    usual: &'static str,
    other: &'static str,
    role: Role,
) -> Homograph {
    Homograph { word, usual, other, role, before: "", after: "" }
}

const fn single(word: &'static str, usual: &'static str) -> Homograph {
    pair(word, usual, usual, Role::Listed)
}

impl Homograph {
    const fn beside(self, before: &'static str, after: &'static str) -> Self {
        Self { before, after, ..self }
    }
}

#[rustfmt::skip]
const HOMOGRAPHS: &[Homograph] = &[
    pair("live", "l ih1 v", "l ay1 v", Role::Listed).beside(
        "a the going playing singing streaming recorded broadcast we're it's",
        "wire wires music show band concert stream"),
    pair("lives", "l ay1 v z", "l ih1 v z", Role::ThirdPerson)
        .beside("", "on in inside within here there forever alone again by at with"),
    pair("wind", "w ih1 n d", "w ay1 n d", Role::Verb).beside("roads rivers", "up down"),
    pair("winds", "w ih1 n d z", "w ay1 n d z", Role::ThirdPerson)
        .beside("road river path trail highway stream", "up its"),
    pair("tear", "t ih1 r", "t eh1 r", Role::Verb).beside("", "apart down up off out through at"),
    pair("tears", "t ih1 r z", "t eh1 r z", Role::ThirdPerson).beside("", "me us him it apart"),
    pair("close", "k l ow1 s", "k l ow1 z", Role::Verb)
        .beside("eyes door doors gates curtain curtains", "up down"),
    pair("lead", "l iy1 d", "l eh1 d", Role::Listed).beside("of like as", "balloon pipe weight"),
    pair("read", "r iy1 d", "r eh1 d", Role::Past),
    pair("wound", "w uw1 n d", "w aw1 n d", Role::Past)
        .beside("tightly", "up down round around tight through its"),
    pair("bow", "b aw1", "b ow1", Role::Listed).beside(
        "my your his her cupid's pretty red pink blue silver golden with tied", "tie string and"),
    pair("use", "y uw1 z", "y uw1 s", Role::Noun),
    pair("used", "y uw1 z d", "y uw1 s t", Role::Listed).beside("", "to"),
    pair("dove", "d ah1 v", "d ow1 v", Role::Past).beside("i you we they", "into in down deep"),
    pair("desert", "d eh1 z er0 t", "d ih0 z er1 t", Role::Verb),
    pair("content", "k ah0 n t eh1 n t", "k aa1 n t eh0 n t", Role::Noun),
    pair("present", "p r eh1 z ah0 n t", "p r ih0 z eh1 n t", Role::Verb),
    pair("record", "r eh1 k er0 d", "r ah0 k ao1 r d", Role::Verb),
    pair("records", "r eh1 k er0 d z", "r ah0 k ao1 r d z", Role::ThirdPerson),
    pair("object", "aa1 b jh eh0 k t", "ah0 b jh eh1 k t", Role::Verb),
    pair("project", "p r aa1 jh eh0 k t", "p r ah0 jh eh1 k t", Role::Verb),
    pair("subject", "s ah1 b jh ih0 k t", "s ah0 b jh eh1 k t", Role::Verb),
    pair("rebel", "r eh1 b ah0 l", "r ih0 b eh1 l", Role::Verb),
    pair("perfect", "p er1 f ih0 k t", "p er0 f eh1 k t", Role::Listed).beside("to", ""),
    pair("progress", "p r aa1 g r eh2 s", "p r ah0 g r eh1 s", Role::Verb),
    pair("conflict", "k aa1 n f l ih0 k t", "k ah0 n f l ih1 k t", Role::Verb),
    pair("excuse", "ih0 k s k y uw1 s", "ih0 k s k y uw1 z", Role::Verb),
    pair("abuse", "ah0 b y uw1 s", "ah0 b y uw1 z", Role::Verb),
    pair("separate", "s eh1 p er0 ah0 t", "s eh1 p er0 ey2 t", Role::Verb),
    pair("suspect", "s ah0 s p eh1 k t", "s ah1 s p eh2 k t", Role::Noun),
    single("closer", "k l ow1 s er0"),
    single("closes", "k l ow1 z ih0 z"),
    single("uses", "y uw1 z ih0 z"),
    single("tearing", "t eh1 r ih0 ng"),
    single("reading", "r iy1 d ih0 ng"),
    single("putting", "p uh1 t ih0 ng"),
    single("bass", "b ey1 s"),
    single("sow", "s ow1"),
];

const DETERMINERS: &str = "a an the my your his her our their its no every each some any this \
    these those another one two three many more of in for with from";
const SUBJECTS: &str = "i you we they";
const AUXILIARIES: &str = "to will would can could shall should may might must do don't didn't \
    doesn't won't can't cannot couldn't wouldn't i'll you'll we'll he'll she'll they'll it'll i'd \
    you'd we'd let's never not please gonna wanna gotta";
const THIRD_PERSONS: &str = "he she it who that which nobody somebody someone everybody everyone \
    still never always";
const PERFECTS: &str = "have has had i've you've we've they've he's she's it's was were been is \
    am i'm get got all he she it";
const OBJECTS: &str = "me us him them it your my the our their his her those these this that a";
/// After these, "you" is an object: "hold you close".
const TAKE_OBJECTS: &str = "hold holding held keep keeping kept pull pulling want need feel have";
/// They stand between a verb and the word that shows its form: "we've never read".
const ADVERBS: &str = "never ever just already not once only";

/// The words beside one in its clause: two before it, the nearer last, and one after. Any may
/// be empty.
pub(super) struct Neighbours<'a> {
    pub before: [&'a str; 2],
    pub after: &'a str,
}

/// `None` if it is no homograph.
pub(super) fn sense(word: &str, neighbours: &Neighbours) -> Option<Vec<StressedPhoneme>> {
    let homograph = HOMOGRAPHS.iter().find(|it| it.word == word)?;
    let is_other = homograph.is_other(neighbours);
    pronunciation::from_arpabet(if is_other { homograph.other } else { homograph.usual })
}

fn is_in(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

impl Homograph {
    fn is_other(&self, &Neighbours { before: [earlier, last], after }: &Neighbours) -> bool {
        let is_governed =
            is_in(AUXILIARIES, last) || is_in(SUBJECTS, last) && !is_in(TAKE_OBJECTS, earlier);
        // "That" is a determiner in "that tear away", but a pronoun in "words that tear me".
        let is_noun = is_in(DETERMINERS, last) || last == "that" && !is_in(OBJECTS, after);
        let opens_clause =
            matches!(last, "" | "that" | "and" | "then" | "now" | "just" | "oh" | "or" | "but");
        let has_role = match self.role {
            Role::Noun => is_noun,
            Role::Verb => is_governed || opens_clause && is_in(OBJECTS, after),
            Role::ThirdPerson => is_in(THIRD_PERSONS, last),
            Role::Past => is_in(PERFECTS, if is_in(ADVERBS, last) { earlier } else { last }),
            Role::Listed => false,
        };
        has_role || is_in(self.before, last) || !is_noun && is_in(self.after, after)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pronunciation_is_arpabet() {
        for sounds in HOMOGRAPHS.iter().flat_map(|it| [it.usual, it.other]) {
            assert!(pronunciation::from_arpabet(sounds).is_some(), "{sounds}");
        }
    }
}
