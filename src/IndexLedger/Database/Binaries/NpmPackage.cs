using System.Runtime.InteropServices;

namespace IndexLedger.Database.Binaries;

/// <summary>One platform's build of PostgreSQL on npm, pinned by version and hash.</summary>
/// <param name="Sha512">In base 64, as <c>npm view PACKAGE@VERSION dist.integrity</c> prints it.</param>
internal sealed record NpmPackage(string Platform, string Sha512)
{
    public const int MajorVersion = 15;
    public const string Version = "15.18.0-beta.17";

    public string Specifier => $"@embedded-postgres/{Platform}@{Version}";

    public static NpmPackage? ForThisMachine() =>
        RuntimeInformation.OSArchitecture switch
        {
            Architecture.X64 when OperatingSystem.IsLinux() => new NpmPackage(
                "linux-x64",
                "TC0kHcDMAusLbQXRc+9KMz1BLJY+ntfPNbwFP79f9IURSxPRgFLy0Ig8oF1J8Wy9Wnj0XdZkMItV3Nov/LwqhA=="
            ),
            Architecture.Arm64 when OperatingSystem.IsLinux() => new NpmPackage(
                "linux-arm64",
                "ape8eUuz4O2KrO8mySDMEKuHYEppJ71EJ4IanBa1fH6LOui9wifm4+iJnhFkaY+WGBa/Rgw/of+RlFHO2i+bLg=="
            ),
            Architecture.X64 when OperatingSystem.IsMacOS() => new NpmPackage(
                "darwin-x64",
                "W4Vd2hDkezdUAniJesLY0MZIfVJtyN7DNg2Q6X0ciwuhGYw/dh8ZDdZLZxSFmVNvpz8Itfj2s2P4MTFPczMMnQ=="
            ),
            Architecture.Arm64 when OperatingSystem.IsMacOS() => new NpmPackage(
                "darwin-arm64",
                "1hTznqARpTs+IaX3YYltEIJVNwXCuUoHhif+Xiub09SgtzpVhX1LRaJCpzp8kVJV0zxsBBFfv8kkT9TqJdJ32Q=="
            ),
            Architecture.X64 or Architecture.Arm64 when OperatingSystem.IsWindows() => new NpmPackage(
                "windows-x64",
                "QE/GDEXKhEgbOJ2EIn57qcHNso3TV3s5ixjxzx7lgz46yGKUzTgXEHrgTEw2ckkNpIJSu9kUVIKck1ijnMlurw=="
            ),
            _ => null,
        };
}
