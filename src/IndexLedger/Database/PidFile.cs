using System.Globalization;

namespace IndexLedger.Database;

/// <summary>
/// What a postmaster wrote about itself. After a kill or in a copy, it describes a process that is not this folder's.
/// </summary>
internal sealed record PidFile(int Pid, string DataDirectory, int Port, string SocketFolder, string Status)
{
    // The lines of postmaster.pid, counted from zero.
    private const int PidLine = 0;
    private const int DataDirectoryLine = 1;
    private const int PortLine = 3;
    private const int SocketFolderLine = 4;
    private const int StatusLine = 7;

    public bool IsReady => Status == "ready";
    public bool IsStopping => Status == "stopping";

    /// <summary>Null when the file is missing or not yet complete.</summary>
    public static PidFile? Read(string path)
    {
        try
        {
            var sharing = FileShare.ReadWrite | FileShare.Delete;
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, sharing);
            using var reader = new StreamReader(file);
            return Parse(reader.ReadToEnd().Split('\n'));
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    private static PidFile? Parse(string[] lines)
    {
        if (lines.Length <= StatusLine)
            return null;
        if (ParsePositive(lines[PidLine]) is not { } pid || ParsePositive(lines[PortLine]) is not { } port)
            return null;

        return new PidFile(pid, lines[DataDirectoryLine], port, lines[SocketFolderLine], lines[StatusLine].Trim());
    }

    private static int? ParsePositive(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0 ? number : null;
}
