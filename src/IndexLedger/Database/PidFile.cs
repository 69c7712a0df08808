using System.Globalization;

namespace IndexLedger.Database;

/// <summary>What a postmaster wrote about itself. After a kill or in a copy, it describes a process that is not this folder's.</summary>
internal sealed record PidFile(int Pid, string DataDirectory, int Port, string SocketFolder, string Status)
{
    public bool IsReady => Status == "ready";
    public bool IsStopping => Status == "stopping";

    /// <summary>Null when the file is missing or not yet complete.</summary>
    public static PidFile? Read(string path)
    {
        try
        {
            using var file = new StreamReader(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            );
            return
                file.ReadToEnd().Split('\n') is [var pid, var directory, _, var port, var socket, _, _, var status, ..]
                && Positive(pid) is { } processId
                && Positive(port) is { } portNumber
                ? new PidFile(processId, directory, portNumber, socket, status.Trim())
                : null;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    private static int? Positive(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0 ? number : null;
}
