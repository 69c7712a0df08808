using System.Formats.Tar;
using System.IO.Compression;
using System.Runtime.Versioning;
using System.Security.Cryptography;
using System.Text;
using IndexLedger.Database;
using IndexLedger.Database.Binaries;

namespace IndexLedger.Tests.Database;

// Runs alone: a script cannot be executed while a child forked by another test still has it open for writing.
[CollectionDefinition(nameof(BinariesLocatorTests), DisableParallelization = true)]
[Collection(nameof(BinariesLocatorTests))]
[UnsupportedOSPlatform("windows")]
public sealed class BinariesLocatorTests : IDisposable
{
    private const string Links = "package/native/pg-symlinks.json";

    private readonly ScratchFolder scratch = new();
    private int downloads;

    public BinariesLocatorTests() =>
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stand-in programs are shell scripts.");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(null, 17)]
    [InlineData(16, 16)]
    public async Task Installed_binaries_that_suit_the_cluster_come_before_a_download(int? clusterMajor, int expected)
    {
        var found = await FindAsync(
            clusterMajor,
            Tarball(),
            installed: [scratch["absent"], Install(12), Install(17), Install(16)]
        );

        Assert.Equal((expected, 0), (found.MajorVersion, downloads));
    }

    [Fact]
    public async Task A_cluster_of_another_version_names_the_version_it_needs()
    {
        var message = await FailureAsync(FindAsync(16, Tarball(), installed: [Install(17)]));

        Assert.Contains("made by PostgreSQL 16", message);
        Assert.Contains("Only version 17", message);
        Assert.Equal(0, downloads);
    }

    [Fact]
    public async Task A_named_folder_is_the_only_one_considered()
    {
        string[] installed = [Install(17)];

        Assert.Equal(16, (await FindAsync(null, Tarball(), installed, named: Install(16))).MajorVersion);
        Assert.Contains(
            "holds PostgreSQL 16",
            await FailureAsync(FindAsync(17, Tarball(), installed, named: Install(16)))
        );
        Assert.Contains(
            BinariesLocator.FolderVariable,
            await FailureAsync(FindAsync(null, Tarball(), installed, named: scratch["absent"]))
        );
    }

    [Fact]
    public async Task With_neither_binaries_nor_a_download_the_message_gives_the_install_command()
    {
        var message = await FailureAsync(FindAsync(null, tarball: null));

        Assert.Contains("offline", message);
        Assert.Contains(InstalledPostgres.InstallCommand(null), message);
    }

    [Fact]
    public async Task The_package_is_downloaded_once_and_unpacked_with_its_links()
    {
        Directory.CreateDirectory(scratch["cache/unfinished/package/left-by-a-kill"]);
        var tarball = Tarball(
            ("package/native/lib/a.so.1", "library"),
            (Links, """[{"source":"native/lib/a.so.1","target":"native/lib/a.so"}]""")
        );

        var found = await Task.WhenAll(FindAsync(null, tarball), FindAsync(NpmPackage.MajorVersion, tarball));

        Assert.Equal(found[0], found[1]);
        Assert.Equal(1, downloads);
        Assert.Equal("library", File.ReadAllText(Path.Combine(found[0].Folder, "../lib/a.so")));
        Assert.False(Directory.Exists(Path.Combine(found[0].Folder, "../../left-by-a-kill")));
    }

    [Fact]
    public async Task A_package_with_the_wrong_hash_is_not_unpacked()
    {
        Assert.Contains(
            "SHA-512",
            await FailureAsync(FindAsync(null, Tarball(), pinned: Tarball(("package/other", "bytes"))))
        );
        Assert.Empty(Directory.GetDirectories(scratch["cache"]));
    }

    [Theory]
    [InlineData("../../escaped", "text")]
    [InlineData(Links, """[{"source":"native/bin/postgres","target":"../../../escaped"}]""")]
    public async Task A_package_cannot_write_outside_its_folder(string name, string content)
    {
        await FailureAsync(FindAsync(null, Tarball((name, content))));

        Assert.Equal([scratch["cache"]], Directory.GetFileSystemEntries(scratch.Path));
        Assert.Empty(Directory.GetDirectories(scratch["cache"]));
    }

    private static async Task<string> FailureAsync(Task search) =>
        (await Assert.ThrowsAsync<DatabaseUnavailableException>(() => search)).Message;

    private static string Script(int major) => $"#!/bin/sh\necho 'postgres (PostgreSQL) {major}.1'\n";

    private static byte[] Tarball(params (string Name, string Content)[] extras)
    {
        var script = Script(NpmPackage.MajorVersion);
        using var bytes = new MemoryStream();
        using (var tar = new TarWriter(new GZipStream(bytes, CompressionLevel.Fastest)))
        {
            foreach (
                var (name, content) in extras.Concat([
                    ("package/native/bin/postgres", script),
                    ("package/native/bin/initdb", script),
                ])
            )
            {
                tar.WriteEntry(
                    new UstarTarEntry(TarEntryType.RegularFile, name)
                    {
                        Mode = PrivateFolder.OwnerOnly,
                        DataStream = new MemoryStream(Encoding.UTF8.GetBytes(content)),
                    }
                );
            }
        }

        return bytes.ToArray();
    }

    private string Install(int major)
    {
        var folder = Directory.CreateDirectory(scratch[$"postgres-{major}"]).FullName;
        foreach (var program in new[] { "postgres", "initdb" })
        {
            File.WriteAllText(Path.Combine(folder, program), Script(major));
            File.SetUnixFileMode(Path.Combine(folder, program), PrivateFolder.OwnerOnly);
        }

        return folder;
    }

    private Task<PostgresBinaries> FindAsync(
        int? clusterMajor,
        byte[]? tarball,
        string[]? installed = null,
        string? named = null,
        byte[]? pinned = null
    )
    {
        var package = new NpmPackage("test", Convert.ToBase64String(SHA512.HashData(pinned ?? tarball ?? [])));
        var cache = new PackageCache(scratch["cache"], async (_, folder, cancellation) =>
        {
            downloads++;
            var path = Path.Combine(folder, "package.tgz");
            await File.WriteAllBytesAsync(path, tarball ?? throw new IOException("offline"), cancellation);
            return path;
        });
        return new BinariesLocator(named, installed ?? [], package, cache).FindAsync(
            clusterMajor,
            _ => { },
            TestContext.Current.CancellationToken
        );
    }
}
