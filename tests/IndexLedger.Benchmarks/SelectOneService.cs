using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Npgsql;

namespace IndexLedger.Benchmarks;

/// <summary>
/// The baseline of the HTTP job, in a process of its own: one route, no authentication, one <c>select 1</c>.
/// </summary>
internal static class SelectOneService
{
    public const string Command = "--serve-select-1";

    /// <summary>Starts this same program again, as the service.</summary>
    public static Task<Listener> StartAsync(string database) =>
        Listener.StartAsync(key: "unused", Environment.ProcessPath ?? "", Command, database);

    public static async Task<int> RunAsync(string database)
    {
        await using var source = NpgsqlDataSource.Create(database);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(Listener.AnyLoopbackPort);
        builder.Services.AddRouting();
        await using var app = builder.Build();
        app.MapGet("/", async () =>
        {
            await using var command = source.CreateCommand("select 1");
            return $"{await command.ExecuteScalarAsync()}";
        });
        await app.StartAsync();
        Console.Error.WriteLine(Listener.Announcement + app.Urls.Single());
        await app.WaitForShutdownAsync();
        return 0;
    }
}
