using System.Globalization;
using System.Runtime.InteropServices;
using static IndexLedger.Database.Unix.Libc;

namespace IndexLedger.Database.Unix;

/// <summary>
/// Starts a program that may outlive this one: in its own session, with none of our descriptors or PG* variables.
/// </summary>
/// <remarks><c>Process.Start</c> can neither start a session nor pass a descriptor, hence <c>posix_spawn</c>.</remarks>
internal static class DetachedProcess
{
    private const int StandardInput = 0;
    private const int StandardOutput = 1;
    private const int StandardError = 2;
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
            () => WaitForExit(pid),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    private static int Spawn(IReadOnlyList<string> command, string log, int serverLock)
    {
        string program = command[0];
        var arguments = AllocateCStrings(command);
        var variables = AllocateCStrings(ListVariables());
        var actions = Marshal.AllocHGlobal(OpaqueBytes);
        var attributes = Marshal.AllocHGlobal(OpaqueBytes);
        Check(program, posix_spawn_file_actions_init(actions));
        Check(program, posix_spawnattr_init(attributes));
        try
        {
            short flags = OperatingSystem.IsLinux()
                ? LinuxNewSession
                : (short)(MacNewSession | MacCloseOtherDescriptors);
            Check(program, posix_spawnattr_setflags(attributes, flags));
            AddFileActions(program, actions, log, serverLock);

            int error = posix_spawn(out int pid, path: arguments[0], actions, attributes, arguments, variables);
            Check(program, error);
            return pid;
        }
        finally
        {
            _ = posix_spawn_file_actions_destroy(actions);
            _ = posix_spawnattr_destroy(attributes);
            Marshal.FreeHGlobal(actions);
            Marshal.FreeHGlobal(attributes);
            foreach (nint text in arguments.Concat(variables))
                Marshal.FreeCoTaskMem(text);
        }
    }

    /// <summary>The program gets the lock, no input, the log for all output, and the root as its folder.</summary>
    private static void AddFileActions(string program, nint actions, string log, int serverLock)
    {
        byte[] noInput = CString("/dev/null");
        byte[] logPath = CString(log);
        Check(program, posix_spawn_file_actions_adddup2(actions, from: serverLock, to: LockDescriptor));
        Check(program, posix_spawn_file_actions_addopen(actions, StandardInput, noInput, ReadOnly, mode: 0));
        Check(program, posix_spawn_file_actions_addopen(actions, StandardOutput, logPath, ReadWrite | Append, mode: 0));
        Check(program, posix_spawn_file_actions_adddup2(actions, from: StandardOutput, to: StandardError));
        Check(program, posix_spawn_file_actions_addchdir_np(actions, CString("/")));
        foreach (int descriptor in ListOtherDescriptors())
            Check(program, posix_spawn_file_actions_addclose(actions, descriptor));
    }

    private static void Check(string program, int error)
    {
        if (error != 0)
            throw new IOException($"Starting {program} failed: {Marshal.GetPInvokeErrorMessage(error)}");
    }

    // .NET's own descriptors close on exec, but those that our caller gave us do not.
    private static IEnumerable<int> ListOtherDescriptors()
    {
        if (!OperatingSystem.IsLinux())
            return [];

        return Directory
            .GetFileSystemEntries("/proc/self/fd")
            .Select(path => int.Parse(Path.GetFileName(path), CultureInfo.InvariantCulture))
            .Where(descriptor => descriptor > LockDescriptor);
    }

    private static IEnumerable<string> ListVariables()
    {
        foreach (string name in InheritedVariables)
        {
            if (Environment.GetEnvironmentVariable(name) is { } value)
                yield return $"{name}={value}";
        }

        yield return "LC_ALL=C";
        yield return "TZ=UTC";
    }

    /// <summary>The list ends with a null pointer, as C expects.</summary>
    private static nint[] AllocateCStrings(IEnumerable<string> texts) =>
        [.. texts.Select(Marshal.StringToCoTaskMemUTF8), nint.Zero];

    /// <returns>Whether the process succeeded.</returns>
    private static bool WaitForExit(int pid)
    {
        while (true)
        {
            int waitedFor = waitpid(pid, out int status, options: 0);
            if (waitedFor >= 0)
                return status == 0;

            // Where SIGCHLD is ignored, the runtime may reap the child first, and then its status is lost.
            if (!LastCallWasInterrupted)
                return true;
        }
    }
}
