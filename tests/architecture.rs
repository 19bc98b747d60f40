//! The code map in `docs/architecture.md` is true: it lists every module, and imports point the way it says.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The modules in the order of the table, each with what it may import.
fn code_map() -> Vec<(String, BTreeSet<String>)> {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let names = |cell: &str| cell.split('`').skip(1).step_by(2).map(str::to_owned).collect::<BTreeSet<_>>();
    let table = page.lines().skip_while(|line| !line.starts_with("| Module")).skip(2);
    let row = |line: &str| {
        let cells: Vec<&str> = line.split('|').collect();
        (names(cells[1]).pop_first().unwrap(), names(cells[3]))
    };
    table.take_while(|line| line.starts_with('|')).map(row).collect()
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// The items of a list in braces, from after its opening brace. Those of a list within it stay with their item.
fn items(list: &str) -> Vec<&str> {
    let mut depth = 1;
    let mut depth_after = |c: char| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth
    };
    let mut items = Vec::new();
    let mut start = 0;
    for (index, c) in list.char_indices() {
        if matches!((depth_after(c), c), (0, _) | (1, ',')) {
            items.push(list[start..index].trim());
            start = index + 1;
            if c == '}' {
                break;
            }
        }
    }
    items
}

/// Each name that `lib.rs` exports, with its module.
fn exports() -> BTreeMap<String, String> {
    let text = fs::read_to_string(Path::new(ROOT).join("src/lib.rs")).unwrap();
    let mut exports = BTreeMap::new();
    for path in text.split("\npub use ").skip(1).map(|rest| rest.split(';').next().unwrap()) {
        let (module, _) = path.split_once("::").unwrap();
        let names = path
            .split_once('{')
            .map_or_else(|| vec![path.rsplit("::").next().unwrap()], |(_, list)| items(list));
        exports.extend(names.into_iter().map(|name| (name.to_owned(), module.to_owned())));
    }
    exports
}

/// The modules that each module's code names, leaving tests and comments aside.
fn imports(modules: &BTreeSet<&str>) -> BTreeMap<String, BTreeSet<String>> {
    let source = Path::new(ROOT).join("src");
    let exports = exports();
    let mut imports = BTreeMap::<String, BTreeSet<String>>::new();
    for file in files(source.clone()).into_iter().filter(|file| {
        !file.ends_with("tests.rs")
            && !file.parent().unwrap().ends_with("tests")
            && !file.ends_with("pairs.rs")
    }) {
        let top = Path::new(file.strip_prefix(&source).unwrap().iter().next().unwrap());
        let module = top.file_stem().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        let named = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
            Some(list) => items(list),
            None => vec![rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()],
        });
        // A name that `lib.rs` exports stands for the module that it comes from.
        let named = named.map(|name| name.split("::").next().unwrap()).map(|name| {
            if modules.contains(name) { name } else { exports.get(name).map_or(name, String::as_str) }
        });
        let others = named.filter(|name| modules.contains(name) && *name != module).map(str::to_owned);
        imports.entry(module.to_owned()).or_default().extend(others);
    }
    imports.retain(|module, _| !["bin", "lib", "bytes", "language"].contains(&module.as_str()));
    imports
}

#[test]
fn the_code_map_matches_the_imports() {
    let map = code_map();
    assert_eq!(imports(&map.iter().map(|row| row.0.as_str()).collect()), BTreeMap::from_iter(map.clone()));
}

#[test]
fn imports_point_one_way() {
    let mut earlier = BTreeSet::new();
    for (module, imports) in code_map() {
        assert!(imports.is_subset(&earlier), "{module} imports a module that comes after it");
        earlier.insert(module);
    }
}
