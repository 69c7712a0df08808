using IndexLedger.Database.Unix;
using Microsoft.Win32.SafeHandles;

namespace IndexLedger.Database;

/// <summary>
/// A lock that ends with its holder. It belongs to a handle, so two holders in one process count as two.
/// </summary>
internal sealed class FileLock : IDisposable
{
    private const int WindowsSharingViolation = unchecked((int)0x80070020);

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(10);

    private readonly SafeFileHandle file;

    private FileLock(SafeFileHandle file) => this.file = file;

    public static FileLock? TryShared(string path) => TryTake(path, exclusive: false);

    public static bool IsHeld(string path)
    {
        using var probe = TryTake(path, exclusive: true);
        return probe is null;
    }

    public static async Task<FileLock> WaitForExclusiveAsync(string path, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (TryTake(path, exclusive: true) is { } taken)
                return taken;
            await Task.Delay(RetryInterval, cancellation);
        }
    }

    /// <summary>
    /// Lets <paramref name="startChild"/> pass the lock's descriptor on, and leaves the lock to that child alone.
    /// </summary>
    public T HandOver<T>(Func<int, T> startChild)
    {
        using (file)
            return startChild((int)file.DangerousGetHandle());
    }

    public void Dispose()
    {
        // Closing is not enough while another thread's child, between fork and exec, has a copy of the descriptor.
        if (!OperatingSystem.IsWindows() && !file.IsClosed)
            _ = Libc.flock((int)file.DangerousGetHandle(), Libc.Unlock);
        file.Dispose();
    }

    private static FileLock? TryTake(string path, bool exclusive) =>
        OperatingSystem.IsWindows() ? TryTakeOnWindows(path, exclusive) : TryTakeOnUnix(path, exclusive);

    private static FileLock? TryTakeOnWindows(string path, bool exclusive)
    {
        try
        {
            var sharing = exclusive ? FileShare.None : FileShare.Read;
            return new FileLock(File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Read, sharing));
        }
        catch (IOException error) when (error.HResult == WindowsSharingViolation)
        {
            return null;
        }
    }

    // FileShare would do the same, but a runtime setting turns it off and it ignores a file system that cannot lock.
    private static FileLock? TryTakeOnUnix(string path, bool exclusive)
    {
        CreateIfMissing(path);
        var file = Libc.Open(path, Libc.ReadWrite);
        int descriptor = (int)file.DangerousGetHandle();
        int kind = exclusive ? Libc.LockExclusive : Libc.LockShared;
        if (Libc.flock(descriptor, kind | Libc.LockWithoutWaiting) == 0)
            return new FileLock(file);

        // The error must be read before the file is closed.
        using (file)
        {
            if (Libc.LastCallWouldBlock)
                return null;
            throw Libc.LastError($"Locking {path}");
        }
    }

    private static void CreateIfMissing(string path)
    {
        try
        {
            if (!File.Exists(path))
                File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another command created it first.
        }
    }
}
