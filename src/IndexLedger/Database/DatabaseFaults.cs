using System.Net.Sockets;
using Npgsql;

namespace IndexLedger.Database;

internal static class DatabaseFaults
{
    /// <summary>The cause and the remedy, where <paramref name="error"/> comes from the database; otherwise null.</summary>
    public static string? Describe(Exception? error) =>
        error switch
        {
            null => null,
            PostgresException { SqlState: PostgresErrorCodes.DiskFull } fault =>
                $"The database's disk is full ({fault.MessageText}). Nothing is half-written: free some room and run the command again.",
            // Its classes of errors for a shortage, a shutdown or recovery, a failed read or write, and a fault of its own.
            PostgresException fault when fault.SqlState[..2] is "53" or "57" or "58" or "XX" =>
                $"The database could not go on: {fault.MessageText}. Check its disk and its log, then run the command again. Nothing is half-written.",
            PostgresException fault =>
                $"The database refused: {fault.MessageText}. Check the connection, and that its user may create tables. Nothing is half-written.",
            NpgsqlException or SocketException =>
                $"The database is unavailable: {error.Message.TrimEnd('.')}. Check that it runs and that the connection is right, then run the command again. Nothing is half-written.",
            _ => Describe(error.InnerException),
        };
}
