using System.Runtime;
using IndexLedger.Database;

namespace IndexLedger.Hosting;

internal static class StartUp
{
    /// <summary>The runtime notes what a command compiled, and next time compiles that on another core before it is needed.</summary>
    public static void Anticipate(string[] args)
    {
        if (args is not [var command, ..] || command.Length > 20 || !command.All(char.IsAsciiLetterLower))
            return;
        try
        {
            ProfileOptimization.SetProfileRoot(
                Directory.CreateDirectory(Path.Combine(UserFolders.Cache, "start-up")).FullName
            );
            ProfileOptimization.StartProfile(command);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // With no cache folder, a command only starts more slowly.
        }
    }
}
