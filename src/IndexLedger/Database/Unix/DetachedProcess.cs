using System.Globalization;
using System.Runtime.InteropServices;

namespace IndexLedger.Database.Unix;

/// <summary>Starts a program that may outlive this one: in its own session, with none of our descriptors or PG* variables.</summary>
/// <remarks><c>Process.Start</c> can neither start a session nor pass a descriptor, hence <c>posix_spawn</c>.</remarks>
internal static class DetachedProcess
{
    private const int LockDescriptor = 3;

    // Larger than the opaque posix_spawn structures of any C library.
    private const int OpaqueBytes = 1024;

    private const short LinuxNewSession = 0x80;
    private const short MacNewSession = 0x400;
    private const short MacCloseOtherDescriptors = 0x4000;

    private static readonly string[] InheritedVariables = ["PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"];

    /// <summary>The program and all its children hold the folder's server lock, and write to its log.</summary>
    /// <returns>A task that ends with the program, and tells whether it succeeded.</returns>
    public static Task<bool> Start(IReadOnlyList<string> command, ClusterFolder folder)
    {
        using var serverLock = FileLock.TryShared(folder.ServerLock)
            ?? throw new IOException($"Another program has locked {folder.ServerLock}");
        var pid = serverLock.HandOver(descriptor => Spawn(command, folder.Log, descriptor));
        return Task.Factory.StartNew(
            () => Reap(pid),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    private static int Spawn(IReadOnlyList<string> command, string log, int lockDescriptor)
    {
        var arguments = CStrings(command);
        var variables = CStrings(Variables());
        var actions = Marshal.AllocHGlobal(OpaqueBytes);
        var attributes = Marshal.AllocHGlobal(OpaqueBytes);
        Check(posix_spawn_file_actions_init(actions));
        Check(posix_spawnattr_init(attributes));
        try
        {
            Check(
                posix_spawnattr_setflags(
                    attributes,
                    OperatingSystem.IsLinux() ? LinuxNewSession : (short)(MacNewSession | MacCloseOtherDescriptors)
                )
            );
            Check(posix_spawn_file_actions_adddup2(actions, lockDescriptor, LockDescriptor));
            Check(posix_spawn_file_actions_addopen(actions, 0, Libc.CString("/dev/null"), Libc.ReadOnly, 0));
            Check(posix_spawn_file_actions_addopen(actions, 1, Libc.CString(log), Libc.ReadWrite | Libc.Append, 0));
            Check(posix_spawn_file_actions_adddup2(actions, 1, 2));
            Check(posix_spawn_file_actions_addchdir_np(actions, Libc.CString("/")));
            foreach (var descriptor in OtherDescriptors())
                Check(posix_spawn_file_actions_addclose(actions, descriptor));
            Check(posix_spawn(out var pid, arguments[0], actions, attributes, arguments, variables));
            return pid;
        }
        finally
        {
            _ = posix_spawn_file_actions_destroy(actions);
            _ = posix_spawnattr_destroy(attributes);
            Marshal.FreeHGlobal(actions);
            Marshal.FreeHGlobal(attributes);
            Array.ForEach([.. arguments, .. variables], Marshal.FreeCoTaskMem);
        }

        void Check(int error)
        {
            if (error != 0)
                throw new IOException($"Starting {command[0]} failed: {Marshal.GetPInvokeErrorMessage(error)}");
        }
    }

    // .NET's own descriptors close on exec, but those that our caller gave us do not.
    private static IEnumerable<int> OtherDescriptors() =>
        OperatingSystem.IsLinux()
            ? Directory
                .GetFileSystemEntries("/proc/self/fd")
                .Select(path => int.Parse(Path.GetFileName(path), CultureInfo.InvariantCulture))
                .Where(descriptor => descriptor > LockDescriptor)
            : [];

    private static IEnumerable<string> Variables() =>
        InheritedVariables
            .Where(name => Environment.GetEnvironmentVariable(name) is not null)
            .Select(name => $"{name}={Environment.GetEnvironmentVariable(name)}")
            .Concat(["LC_ALL=C", "TZ=UTC"]);

    private static nint[] CStrings(IEnumerable<string> texts) => [.. texts.Select(Marshal.StringToCoTaskMemUTF8), 0];

    private static bool Reap(int pid)
    {
        int status;
        while (waitpid(pid, out status, 0) < 0)
        {
            // Where SIGCHLD is ignored, the runtime may reap the child first, and then its status is lost.
            if (!Libc.LastCallWasInterrupted)
                return true;
        }

        return status == 0;
    }

    [DllImport(Libc.Library)]
    private static extern int posix_spawn(
        out int pid,
        nint path,
        nint actions,
        nint attributes,
        nint[] arguments,
        nint[] variables
    );

    [DllImport(Libc.Library)]
    private static extern int posix_spawn_file_actions_init(nint actions);

    [DllImport(Libc.Library)]
    private static extern int posix_spawn_file_actions_destroy(nint actions);

    [DllImport(Libc.Library)]
    private static extern int posix_spawn_file_actions_adddup2(nint actions, int from, int to);

    [DllImport(Libc.Library)]
    private static extern int posix_spawn_file_actions_addopen(
        nint actions,
        int descriptor,
        byte[] path,
        int flags,
        uint mode
    );

    [DllImport(Libc.Library)]
    private static extern int posix_spawn_file_actions_addclose(nint actions, int descriptor);

    [DllImport(Libc.Library)]
    private static extern int posix_spawn_file_actions_addchdir_np(nint actions, byte[] path);

    [DllImport(Libc.Library)]
    private static extern int posix_spawnattr_init(nint attributes);

    [DllImport(Libc.Library)]
    private static extern int posix_spawnattr_destroy(nint attributes);

    [DllImport(Libc.Library)]
    private static extern int posix_spawnattr_setflags(nint attributes, short flags);

    [DllImport(Libc.Library, SetLastError = true)]
    private static extern int waitpid(int pid, out int status, int options);
}
