using System.Runtime.InteropServices;

namespace IndexLedger.Database.Unix;

// The calls that start a process, and wait for it.
internal static partial class Libc
{
    [DllImport(Library)]
    public static extern int posix_spawn(
        out int pid,
        nint path,
        nint actions,
        nint attributes,
        nint[] arguments,
        nint[] variables
    );

    [DllImport(Library)]
    public static extern int posix_spawn_file_actions_init(nint actions);

    [DllImport(Library)]
    public static extern int posix_spawn_file_actions_destroy(nint actions);

    [DllImport(Library)]
    public static extern int posix_spawn_file_actions_adddup2(nint actions, int from, int to);

    [DllImport(Library)]
    public static extern int posix_spawn_file_actions_addopen(
        nint actions,
        int descriptor,
        byte[] path,
        int flags,
        uint mode
    );

    [DllImport(Library)]
    public static extern int posix_spawn_file_actions_addclose(nint actions, int descriptor);

    [DllImport(Library)]
    public static extern int posix_spawn_file_actions_addchdir_np(nint actions, byte[] path);

    [DllImport(Library)]
    public static extern int posix_spawnattr_init(nint attributes);

    [DllImport(Library)]
    public static extern int posix_spawnattr_destroy(nint attributes);

    [DllImport(Library)]
    public static extern int posix_spawnattr_setflags(nint attributes, short flags);

    [DllImport(Library, SetLastError = true)]
    public static extern int waitpid(int pid, out int status, int options);
}
