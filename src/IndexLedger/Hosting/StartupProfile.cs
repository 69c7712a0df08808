using System.Runtime;
using IndexLedger.Database;

namespace IndexLedger.Hosting;

/// <summary>
/// The runtime notes what a command compiled, and next time compiles that on another core before it is needed.
/// </summary>
internal static class StartupProfile
{
    private const int MaxCommandLength = 20;

    public static void Start(string[] args)
    {
        // The command names the profile's file.
        if (args is not [var command, ..] || !LooksLikeCommand(command))
            return;

        try
        {
            var folder = Directory.CreateDirectory(Path.Combine(UserFolders.Cache, "start-up"));
            ProfileOptimization.SetProfileRoot(folder.FullName);
            ProfileOptimization.StartProfile(command);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // With no cache folder, a command only starts more slowly.
        }
    }

    private static bool LooksLikeCommand(string argument) =>
        argument.Length <= MaxCommandLength && argument.All(char.IsAsciiLetterLower);
}
