//! Finds the word that a misspelt one was meant to be.

/// Longer words get no suggestion, which bounds the cost of comparing two.
const LONGEST_COMPARED: usize = 64;

/// The candidate that `word` is most likely a slip for. Of equally likely ones, the first.
pub(crate) fn closest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > LONGEST_COMPARED {
        return None;
    }
    let lower = word.to_lowercase();
    let distance = |candidate: &str| {
        let allowed = (word.len().max(candidate.len()) / 3).min(3);
        if word.len().abs_diff(candidate.len()) > allowed {
            return None;
        }
        let distance = strsim::osa_distance(&lower, &candidate.to_lowercase());
        if distance <= allowed { Some(distance) } else { None }
    };
    let near = candidates.filter(|&other| other != word).filter_map(|other| Some((distance(other)?, other)));
    near.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}
