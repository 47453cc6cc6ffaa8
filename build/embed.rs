//! Writes `assets.rs`: each file plain, in brotli and in gzip.

use std::{
    env,
    fmt::Write as _,
    fs,
    hash::{DefaultHasher, Hash, Hasher},
    io::{self, Write},
    path::{Path, PathBuf},
};

pub fn write_table(bundle: Option<&Path>) -> io::Result<()> {
    println!("cargo::rerun-if-changed=style");
    println!("cargo::rerun-if-changed=public");
    let mut assets = vec![("porch.css".to_owned(), style_sheet()?)];
    add_folder(Path::new("public"), "", &mut assets)?;
    if let Some(bundle) = bundle {
        for name in ["porch.js", "porch.wasm"] {
            assets.push((name.to_owned(), fs::read(bundle.join(name))?));
        }
    }
    assets.sort();

    let mut hasher = DefaultHasher::new();
    assets.hash(&mut hasher);
    let version = format!("{:016x}", hasher.finish());
    let etag = format!("W/\"{version}\"");
    let mut table = format!(
        "const VERSION: &str = {version:?};\nconst ETAG: &str = {etag:?};\nstatic ASSETS: &[Asset] = &[\n"
    );

    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    for (index, (path, plain)) in assets.iter().enumerate() {
        write!(table, "Asset {{ path: {path:?}").ok();
        for (field, bytes) in
            [("plain", plain), ("brotli", &brotli(plain)?), ("gzip", &gzip(plain)?)]
        {
            let file = out.join(format!("{index}.{field}"));
            fs::write(&file, bytes)?;
            write!(table, ", {field}: include_bytes!({file:?})").ok();
        }
        table += " },\n";
    }
    fs::write(out.join("assets.rs"), table + "];\n")
}

/// The files that `style/main.css` imports, as one. cargo-leptos bundles them in the same way.
fn style_sheet() -> io::Result<Vec<u8>> {
    let main = fs::read_to_string("style/main.css")?;
    let imports =
        main.lines().filter_map(|line| line.strip_prefix("@import \"")?.strip_suffix("\";"));
    let files = imports.map(|file| fs::read(Path::new("style").join(file)));
    Ok(files.collect::<io::Result<Vec<_>>>()?.concat())
}

fn add_folder(folder: &Path, prefix: &str, assets: &mut Vec<(String, Vec<u8>)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = format!("{prefix}/{}", entry.file_name().display());
        if entry.file_type()?.is_dir() {
            add_folder(&entry.path(), &path, assets)?;
        } else {
            assets.push((path, fs::read(entry.path())?));
        }
    }
    Ok(())
}

fn brotli(plain: &[u8]) -> io::Result<Vec<u8>> {
    // Only an unoptimised bundle is this large, and the best packing of it would take minutes.
    let quality = if plain.len() > 1_000_000 { 1 } else { 11 };
    let settings = brotli::enc::BrotliEncoderParams { quality, ..Default::default() };
    let mut packed = Vec::new();
    brotli::BrotliCompress(&mut &*plain, &mut packed, &settings)?;
    Ok(packed)
}

fn gzip(plain: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(plain)?;
    encoder.finish()
}
