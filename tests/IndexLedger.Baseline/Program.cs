using Npgsql;

// The least that a .NET program can do with PostgreSQL. The benchmark holds a cold start against it.
await using var connection = new NpgsqlConnection(args[0]);
await connection.OpenAsync();
await using var command = new NpgsqlCommand("select 1", connection);
Console.WriteLine(await command.ExecuteScalarAsync());
