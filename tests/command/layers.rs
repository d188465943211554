//! The source keeps to the layers that docs/code.md describes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::program::in_project;

/// From the bottom up. The files directly in `src/` lie below all of them.
const LAYERS: [&str; 14] = [
    "algebra",
    "distance",
    "codes",
    "notation",
    "listing/invariants",
    "listing/walk",
    "listing/request",
    "search/pruning",
    "search/sieve",
    "search/count",
    "search/best",
    "rows",
    "catalogue",
    "command",
];

/// The path of a module, such as `["codes", "family"]`. That of `lib.rs` is empty.
type Module = Vec<String>;

/// The text of each module, without comments and unit tests.
fn read_modules(folder: &Path, parent: &Module, modules: &mut BTreeMap<Module, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.clone();
        if !["mod", "lib"].contains(&name) {
            module.push(name.into());
        }
        if path.is_dir() {
            read_modules(&path, &module, modules);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests").next().unwrap();
            let lines: Vec<&str> = code.lines().map(|line| line.split("//").next().unwrap()).collect();
            modules.insert(module, lines.join("\n"));
        }
    }
}

/// Each path in `code` that starts with `crate`, `super` or `self`. A list in braces gives one for each item.
fn paths(code: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for root in ["crate::", "super::", "self::"] {
        for (start, _) in code.match_indices(root).filter(|&(start, _)| !code[..start].ends_with("::")) {
            let rest = &code[start..];
            let (path, after) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap());
            match after.strip_prefix('{') {
                Some(list) => {
                    let items = list[..list.find('}').unwrap()].split(',').map(str::trim);
                    paths.extend(items.filter(|item| !item.is_empty()).map(|item| format!("{path}{item}")));
                }
                None => paths.push(path.into()),
            }
        }
    }
    paths
}

/// For each module, the others that it names.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut modules = BTreeMap::new();
    read_modules(&in_project("src"), &Module::new(), &mut modules);
    // Only tests use these.
    modules.retain(|module, _| *module != ["testing"] && *module != ["internals"]);
    let resolve = |from: &Module, path: &str| {
        let mut target = from.clone();
        for segment in path.split("::") {
            match segment {
                "crate" => target.clear(),
                "super" => drop(target.pop()),
                "self" => {}
                name => target.push(name.into()),
            }
        }
        while !modules.contains_key(&target) {
            target.pop();
        }
        target
    };
    let mut imports = BTreeMap::new();
    for (module, code) in &modules {
        let targets = paths(code).into_iter().map(|path| resolve(module, &path));
        imports.insert(module.clone(), targets.filter(|target| target != module).collect());
    }
    imports
}

#[test]
fn imports_point_down_and_the_command_uses_only_the_public_api() {
    let layer = |module: &Module| {
        LAYERS.iter().position(|layer| format!("{}/", module.join("/")).starts_with(&format!("{layer}/")))
    };
    let imports = imports();
    assert!(imports.values().map(BTreeSet::len).sum::<usize>() > 500, "the imports were not found");
    for (module, targets) in &imports {
        assert!(module.len() < 2 || layer(module).is_some(), "{module:?} is in no layer");
        // The fast path must be readable without the compressor.
        let is_in = |module: &Module, folder: [&str; 2]| module.starts_with(&folder.map(String::from));
        assert!(
            !is_in(module, ["rows", "fast"]) || !targets.iter().any(|target| is_in(target, ["rows", "zstd"])),
            "{module:?}"
        );
        let is_command = module.first().is_some_and(|first| first == "command");
        for target in targets {
            let is_allowed = if is_command {
                target.is_empty() || *target == ["ticker"] || layer(target) == layer(module)
            } else {
                !target.is_empty() && layer(target) <= layer(module)
            };
            assert!(is_allowed, "{module:?} imports {target:?}");
        }
    }
}

#[test]
fn no_files_import_each_other_even_by_way_of_others() {
    let mut left = imports();
    // A module that imports none of those left, or that none of them imports, is on no cycle.
    loop {
        let is_on_no_cycle = |module: &&Module| {
            left[*module].iter().all(|target| !left.contains_key(target))
                || left.values().all(|targets| !targets.contains(*module))
        };
        let Some(module) = left.keys().find(is_on_no_cycle).cloned() else { break };
        left.remove(&module);
    }
    assert!(left.is_empty(), "there is a cycle among {:?}", left.keys());
}
