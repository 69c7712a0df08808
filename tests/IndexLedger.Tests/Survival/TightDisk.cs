using IndexLedger.Database;
using IndexLedger.Database.Unix;

namespace IndexLedger.Tests.Survival;

/// <summary>
/// A data folder whose server can be left with no room: on a small tmpfs, or, needing no privilege, by a limit on the
/// size of its files.
/// </summary>
internal sealed class TightDisk : IAsyncDisposable
{
    private readonly ScratchFolder folder = new();

    public bool IsMounted { get; private set; }
    public string Data => folder["data"];

    public static async Task<TightDisk> MakeAsync(bool tryToMount)
    {
        var disk = new TightDisk();
        if (tryToMount)
        {
            string[] mount = ["mount", "-t", "tmpfs", "-o", "size=192m", "tmpfs", disk.folder.Path];
            var run = await ToolRun.OfAsync(mount, Cancellation);
            disk.IsMounted = run.Succeeded;
        }

        return disk;
    }

    /// <param name="roomBytes">
    /// What is left of the tmpfs; or the furthest that any file of the server may be written.
    /// </param>
    public async Task FillAsync(Subject ledger, int roomBytes)
    {
        if (IsMounted)
        {
            long ballast = new DriveInfo(folder.Path).AvailableFreeSpace - roomBytes;
            await MustRunAsync(["fallocate", "--length", $"{ballast}", folder["ballast"]]);
            return;
        }
        // Each new session inherits the limit. Only the server's own account may set it.
        var account = await ServerAccount.ChooseAsync(Cancellation);
        await MustRunAsync(account.Command("prlimit", "--pid", $"{ledger.Postmaster}", $"--fsize={roomBytes}"));
    }

    public Task FreeAsync(Subject ledger)
    {
        File.Delete(folder["ballast"]);
        return ledger.RestartServerAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (IsMounted)
            await MustRunAsync(["umount", "--lazy", folder.Path]);
        folder.Dispose();
    }

    private static async Task MustRunAsync(string[] command)
    {
        var run = await ToolRun.OfAsync(command, CancellationToken.None);
        Assert.True(run.Succeeded, $"{string.Join(' ', command)}: {run.Errors}");
    }
}
