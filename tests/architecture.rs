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

/// The modules that each module's code names, leaving tests aside.
fn imports(modules: &BTreeSet<&str>) -> BTreeMap<String, BTreeSet<String>> {
    let source = Path::new(ROOT).join("src");
    let mut imports = BTreeMap::<String, BTreeSet<String>>::new();
    for file in files(source.clone())
        .into_iter()
        .filter(|file| !file.ends_with("tests.rs") && !file.ends_with("pairs.rs"))
    {
        let top = Path::new(file.strip_prefix(&source).unwrap().iter().next().unwrap());
        let module = top.file_stem().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let named = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
            Some(list) => list[..list.find('}').unwrap()].split(',').map(str::trim).collect(),
            None => vec![rest.split(|c: char| !c.is_alphanumeric()).next().unwrap()],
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
