using System.Runtime.Versioning;
using IndexLedger.Database;
using static IndexLedger.Tests.Database.Embedded;

namespace IndexLedger.Tests.Database;

public sealed class EmbeddedPostgresTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_long_relative_path_with_quotes_holds_a_durable_database()
    {
        var data = Path.GetRelativePath(
            ".",
            scratch[Path.Combine("it's a $folder, é", OperatingSystem.IsWindows() ? "" : $"\"{new string('x', 200)}\"")]
        );
        await using (var first = await OpenAsync(data))
        {
            await first.QueryAsync("create table kept as select 42 as answer");
            await first.QueryAsync("create database another");
        }

        await using var second = await OpenAsync(data);

        Assert.Equal(42, await second.QueryAsync("select answer from kept"));
        Assert.Equal(
            "UTF8 C on on",
            await second.QueryAsync(
                """
                select concat_ws(' ', pg_encoding_to_char(encoding), datcollate,
                    current_setting('fsync'), current_setting('synchronous_commit'))
                from pg_database where datname = current_database()
                """
            )
        );
    }

    [Fact]
    public async Task Uses_that_start_at_once_share_one_server_and_the_last_stops_it()
    {
        var messages = new List<string>();
        var uses = await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(_ => Task.Run(() => EmbeddedPostgres.OpenAsync(scratch.Path, messages.Add, Cancellation)))
        );
        await Task.WhenAll(uses.Skip(1).Select(use => use.DisposeAsync().AsTask()));
        await uses[1].DisposeAsync();

        await using (var last = uses[0])
            Assert.Equal(1, await last.QueryAsync("select 1"));

        Assert.Single(messages, message => message.StartsWith("Setting up", StringComparison.Ordinal));
        Assert.Single(uses.DistinctBy(use => use.ConnectionString));
        Assert.Null(Postmaster(scratch.Path));
    }

    [Fact]
    [SupportedOSPlatform("linux")]
    public async Task The_server_is_closed_to_other_users_and_detached_from_its_caller()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Reads /proc.");
        var opened = Directory
            .CreateDirectory(scratch["postgres"], PrivateFolder.OwnerOnly | UnixFileMode.OtherExecute)
            .FullName;

        await using var database = await OpenAsync(scratch.Path);

        var server = Postmaster(scratch.Path)!;
        Assert.Equal("", await database.QueryAsync("show listen_addresses"));
        Assert.Equal(
            "local peer",
            await database.QueryAsync("select string_agg(type || ' ' || auth_method, ',') from pg_hba_file_rules")
        );
        Assert.All([scratch.Path, opened, Path.GetDirectoryName(server.SocketFolder)!], folder =>
            Assert.Equal(PrivateFolder.OwnerOnly, File.GetUnixFileMode(folder))
        );
        var session = File.ReadAllText($"/proc/{server.Pid}/stat").Split(' ')[5];
        Assert.Equal($"{server.Pid}", session);
    }

    [Fact]
    public async Task A_copy_is_independent_even_while_the_original_runs()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Copies with cp.");
        await using var original = await OpenAsync(scratch["original"]);
        await original.QueryAsync("create table notes as select 'before' as note; checkpoint");
        Assert.True(
            (await ToolRun.OfAsync(["/bin/cp", "-R", scratch["original"], scratch["copy"]], Cancellation)).Succeeded
        );

        await using (var copy = await OpenAsync(scratch["copy"]))
        {
            Assert.Equal(
                "before and after",
                await copy.QueryAsync("update notes set note = note || ' and after' returning note")
            );
        }

        Assert.Equal("before", await original.QueryAsync("select note from notes"));
    }

    [Fact]
    public async Task A_folder_that_cannot_be_used_is_reported_with_a_remedy()
    {
        File.WriteAllText(scratch["file"], "");
        Directory.CreateDirectory(scratch["damaged/postgres/cluster"]);

        foreach (
            var data in new[]
            {
                "",
                scratch["file"],
                scratch["line\nbreak"],
                scratch[new string('x', 900)],
                scratch["damaged"],
            }
        )
        {
            Assert.Contains("--data ", await FailureToOpenAsync(data));
        }
    }
}
