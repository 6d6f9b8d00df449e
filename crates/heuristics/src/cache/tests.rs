use super::*;

fn squares(cache: &Cache, count: u32) -> Preprocessing {
    let build = || (0..count).map(|n| n * n).collect::<Vec<_>>();
    let (table, report) =
        (cache.load_or_build(key(count), &CancelToken::default(), || Ok(build()))).unwrap();
    assert_eq!(table, build());
    report
}

#[test]
fn a_second_call_reads_the_file_and_reports_the_first_build() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::in_folder(folder.path().join("not yet there"));
    let (first, second) = (squares(&cache, 5), squares(&cache, 5));
    assert_eq!((first.cached, second.cached), (false, true));
    assert_eq!((second.time, second.bytes), (first.time, 20));
    assert!(!squares(&cache, 6).cached);
}

#[test]
fn a_file_that_is_damaged_anywhere_is_rebuilt() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::in_folder(folder.path());
    squares(&cache, 3);
    let path = folder
        .path()
        .read_dir()
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .path();
    let sound = std::fs::read(&path).unwrap();
    for place in 0..sound.len() {
        let mut flipped = sound.clone();
        flipped[place] ^= 0x40;
        for damaged in [
            flipped,
            sound[..place].to_vec(),
            [&sound[..], &[0]].concat(),
        ] {
            std::fs::write(&path, damaged).unwrap();
            assert!(!squares(&cache, 3).cached);
            assert!(squares(&cache, 3).cached);
        }
    }
}

#[test]
fn a_folder_that_cannot_be_made_only_costs_time() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let cache = Cache::in_folder(file.path().join("below a file"));
    assert!(!squares(&cache, 3).cached);
    assert!(!squares(&cache, 3).cached);
    assert_eq!(cache.fault().unwrap().folder, cache.folder().unwrap());
}

fn key(count: u32) -> Key {
    Key::new("squares").with(&[count])
}

#[test]
fn a_slower_process_keeps_the_file_that_is_there() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::in_folder(folder.path());
    let mut quicker = Duration::ZERO;
    let slower = cache.load_or_build(key(2), &CancelToken::default(), || {
        quicker = squares(&cache, 2).time;
        Ok(vec![0_u32, 1])
    });
    assert!(slower.unwrap().1.time > quicker);
    let files = cache.files().unwrap();
    assert_eq!((files.len(), files[0].build_time), (1, Some(quicker)));
}

#[test]
fn an_unfinished_file_is_removed_once_its_writer_has_gone() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::in_folder(folder.path());
    let path = folder.path().join(format!("{UNFINISHED}abc"));
    let writer = File::create(&path).unwrap();
    writer.lock().unwrap();
    squares(&cache, 2);
    assert!(path.exists());
    drop(writer);
    assert!(squares(&cache, 2).cached && !path.exists());
}

#[test]
fn large_tables_are_the_same_read_or_mapped() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::in_folder(folder.path());
    for (cache, cached) in [
        (cache.clone(), false),
        (cache.clone(), true),
        (cache.mapping_files(), true),
    ] {
        let loaded = cache.load_or_build(key(0), &CancelToken::default(), || {
            let mut array = huge_array(5000).unwrap();
            array.fill(7);
            Ok(array.make_read_only().unwrap())
        });
        let (table, took) = loaded.unwrap();
        assert_eq!((&table[..], took.cached), (&[7; 5000][..], cached));
    }
}

#[test]
fn a_sweep_spares_the_files_of_living_writers() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::in_folder(folder.path());
    std::thread::scope(|scope| {
        let writer =
            scope.spawn(|| (0..200).for_each(|count| assert!(!squares(&cache, count).cached)));
        while !writer.is_finished() {
            cache.remove_abandoned_files();
        }
    });
    assert!(cache.fault().is_none());
    assert!((0..200).all(|count| squares(&cache, count).cached));
}
