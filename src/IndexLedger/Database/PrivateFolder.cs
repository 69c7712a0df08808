using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;
using IndexLedger.Database.Unix;

namespace IndexLedger.Database;

/// <summary>Makes folders that only the current user can enter.</summary>
internal static class PrivateFolder
{
    public const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>Creates the folder, or closes an existing one again: copying may have opened it up.</summary>
    /// <exception cref="UnauthorizedAccessException">The folder belongs to someone else.</exception>
    public static void Ensure(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            EnsureOnWindows(path);
            return;
        }

        Directory.CreateDirectory(path, OwnerOnly);
        // Elsewhere, setting the mode is the ownership check; root would pass that one.
        if (OperatingSystem.IsLinux() && Libc.Status(path) is { } status && status.Owner != Libc.geteuid())
        {
            throw new UnauthorizedAccessException(
                $"{path} belongs to another user (uid {status.Owner}), so run the command as that user"
            );
        }

        File.SetUnixFileMode(path, OwnerOnly);
    }

    [SupportedOSPlatform("windows")]
    private static void EnsureOnWindows(string path)
    {
        var folder = Directory.CreateDirectory(path);
        if (folder.GetAccessControl().AreAccessRulesProtected)
            return;

        using var user = WindowsIdentity.GetCurrent();
        var security = new DirectorySecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        var fullControl = new FileSystemAccessRule(
            user.User!,
            FileSystemRights.FullControl,
            InheritanceFlags.ContainerInherit | InheritanceFlags.ObjectInherit,
            PropagationFlags.None,
            AccessControlType.Allow
        );
        security.AddAccessRule(fullControl);
        folder.SetAccessControl(security);
    }
}
