using System.Data.Common;
using System.Runtime.CompilerServices;
using Marten;
using Npgsql;

namespace IndexLedger.Ledger.Storage;

/// <summary>Runs SQL through a Marten session. Values go in as the parameters <c>@p0</c>, <c>@p1</c> and so on, never as text.</summary>
internal static class Sql
{
    public const string Schema = "indexledger";

    /// <summary>A large import is one transaction, and other writers wait for it.</summary>
    public const int TimeoutSeconds = 3600;

    public static async IAsyncEnumerable<T> Rows<T>(
        this IQuerySession session,
        string sql,
        object[] values,
        Func<DbDataReader, T> read,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await using var command = Command(sql, values);
        await using var reader = await session.ExecuteReaderAsync(command, cancellation);
        while (await reader.ReadAsync(cancellation))
            yield return read(reader);
    }

    public static async Task RunAsync(
        this IQuerySession session,
        string sql,
        object[] values,
        CancellationToken cancellation
    )
    {
        await using var command = Command(sql, values);
        await session.ExecuteAsync(command, cancellation);
    }

    public static NpgsqlCommand Command(string sql, object[] values)
    {
        var command = new NpgsqlCommand(sql);
        foreach (var (at, value) in values.Index())
            command.Parameters.AddWithValue($"p{at}", value);
        return command;
    }
}
