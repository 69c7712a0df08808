using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace IndexLedger.Database.Unix;

/// <summary>The few system calls that .NET does not offer, with the constants of Linux and macOS.</summary>
internal static partial class Libc
{
    public const int ReadOnly = 0;
    public const int ReadWrite = 2;

    public const int LockShared = 1;
    public const int LockExclusive = 2;
    public const int LockWithoutWaiting = 4;
    public const int Unlock = 8;

    /// <summary>Sends nothing, and only tells whether the process exists.</summary>
    public const int NoSignal = 0;
    public const int SigInt = 2;
    public const int SigQuit = 3;
    public const int SigKill = 9;

    private const string Library = "libc";
    private const int Interrupted = 4;

    public static int Append => OperatingSystem.IsLinux() ? 0x400 : 0x8;

    public static bool LastCallWouldBlock => Marshal.GetLastPInvokeError() == WouldBlock;

    public static bool LastCallWasInterrupted => Marshal.GetLastPInvokeError() == Interrupted;

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    private static int CloseOnExec => OperatingSystem.IsLinux() ? 0x80000 : 0x1000000;

    public static IOException LastError(string action) =>
        new($"{action} failed: {Marshal.GetLastPInvokeErrorMessage()}");

    public static byte[] CString(string text) => Encoding.UTF8.GetBytes(text + '\0');

    /// <summary>Opens an existing file or folder without the lock that .NET would take on it.</summary>
    public static SafeFileHandle Open(string path, int access)
    {
        var descriptor = open(CString(path), access | CloseOnExec);
        if (descriptor < 0)
            throw LastError($"Opening {path}");
        return new SafeFileHandle(descriptor, ownsHandle: true);
    }

    /// <summary>Makes a change of names in a folder survive a power cut.</summary>
    public static void FlushFolder(string path)
    {
        using var folder = Open(path, ReadOnly);
        RandomAccess.FlushToDisk(folder);
    }

    public static void ChangeOwner(string path, uint id)
    {
        if (lchown(CString(path), owner: id, group: id) != 0)
            throw LastError($"Changing the owner of {path}");
    }

    /// <summary>Linux only. Follows links. Null when the path is missing or out of reach.</summary>
    public static FileStatus? Status(string path)
    {
        const int CurrentFolder = -100;
        const uint BasicFields = 0x7ff;
        int result = statx(CurrentFolder, CString(path), flags: 0, BasicFields, out var status);
        return result == 0 ? status : null;
    }

    [DllImport(Library, SetLastError = true)]
    public static extern int flock(int descriptor, int operation);

    [DllImport(Library)]
    public static extern int kill(int pid, int signal);

    [DllImport(Library)]
    public static extern uint geteuid();

    [DllImport(Library, SetLastError = true)]
    private static extern int open(byte[] path, int flags);

    [DllImport(Library, SetLastError = true)]
    private static extern int lchown(byte[] path, uint owner, uint group);

    [DllImport(Library)]
    private static extern int statx(int folder, byte[] path, int flags, uint fields, out FileStatus status);

    /// <summary>
    /// Part of <c>struct statx</c>, which unlike <c>struct stat</c> is the same on every architecture.
    /// </summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    public readonly struct FileStatus
    {
        [FieldOffset(20)]
        public readonly uint Owner;

        [FieldOffset(32)]
        public readonly ulong Inode;

        [FieldOffset(136)]
        public readonly ulong Device;
    }
}
