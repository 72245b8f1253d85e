using System.Collections.Concurrent;
using System.Data;
using System.Data.Common;
using System.Security.Authentication;
using Npgsql;

namespace FragilityCluster.Storage.Postgres;

/// <summary>A store on a PostgreSQL server, for the nodes of many machines.</summary>
internal sealed class PostgresDatabase : Database
{
    private const int RowsAStatement = 5000;
    private const int BytesAStatement = 8_000_000;

    // Npgsql keeps one pool for each connection string, so Akka's journal shares it.
    private const int PoolSize = 16;

    private const int MaxConnectionsRemembered = 64 * PoolSize;

    private const string IdleInTransaction = "25P03";

    // The server takes a new campaign for a small one, and would fetch and sort all the rest of its plan to give each next page.
    private const string ReadInOrder = "SET LOCAL enable_bitmapscan = off";

    // The first key of our advisory locks: "Frag" in ASCII.
    private const int LockSpace = 0x46726167;
    private const int CampaignLockSpace = LockSpace + 1;

    private readonly bool _keepsConnections;

    // Whether a connection reaches the server itself, by the id that it was given for its backend process.
    private readonly ConcurrentDictionary<int, bool> _isDirect = [];

    /// <exception cref="FormatException">The URL is wrong. The message never repeats it.</exception>
    public PostgresDatabase(string url, bool keepsConnections)
    {
        _keepsConnections = keepsConnections;
        var settings = PostgresUrl.Parse(url);
        (settings.ApplicationName, settings.Timeout, settings.CommandTimeout) = ("fragility", 5, 20);
        (settings.MaxPoolSize, settings.ConnectionIdleLifetime, settings.GssEncryptionMode) = (PoolSize, 30, GssEncryptionMode.Disable);
        (settings.Pooling, settings.TcpKeepAliveTime, settings.TcpKeepAliveInterval) = (keepsConnections, 10, 5);

        // We set nothing for a session. Behind PgBouncer, a reset would clear what its connect_query has set.
        settings.NoResetOnClose = true;

        // A node that freezes or is cut off inside a transaction must not keep its locks from the others.
        settings.Options = "-c idle_in_transaction_session_timeout=10s "
            + "-c tcp_keepalives_idle=10 -c tcp_keepalives_interval=5 -c tcp_keepalives_count=3";

        // A prepared statement must not go on scanning a table that was small when it was planned. A scan that cannot be avoided
        // then seems so costly that the server would start its JIT compiler.
        settings.Options += " -c enable_seqscan=off -c jit=off";
        (Name, ConnectionString) = ($"postgres://{settings.Host}:{settings.Port}/{settings.Database}", settings.ConnectionString);
    }

    public override string Name { get; }

    public override string ConnectionString { get; }

    public override string ProviderName => "PostgreSQL.9.5";

    public override string Now => "(EXTRACT(EPOCH FROM clock_timestamp()) * 1000)::BIGINT";

    // Extensions bring some.
    public override bool MayHoldOtherTables => true;

    // A page of 8 kB, less the headers and the keys.
    public override int BytesInARow => 8100;

    protected override string CureForDamage => "The database is damaged, or is not a store. Restore it from a backup, or use an empty one.";

    protected override bool EndsSilentTransactions => true;

    // With no statistics, the server takes an id for that of many packs, and reads the whole table to find a few hundred.
    public override void NoteFilled(Connection connection, string table) => connection.Execute($"ANALYZE {table}");

    public override List<string> Columns(Connection connection) => connection.List(
        "SELECT t.relname || '.' || c.attname FROM pg_class t JOIN pg_attribute c ON c.attrelid = t.oid "
            + "WHERE t.relkind IN ('r', 'p') AND c.attnum > 0 AND pg_table_is_visible(t.oid)",
        row => row.GetString(0));

    public override DbConnection Open()
    {
        var connection = new NpgsqlConnection(ConnectionString);
        try
        {
            connection.Open();
            return connection;
        }
        catch (System.Net.Sockets.SocketException unknownHost)
        {
            throw new NpgsqlException(unknownHost.Message, unknownHost);
        }
    }

    public override Connection Connect()
    {
        var connection = base.Connect();
        try
        {
            connection.KeepsStatements = _keepsConnections && IsDirect(connection);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public override DbTransaction BeginSnapshot(Connection connection)
    {
        // It takes no locks that matter, and its reader may be a slow download.
        var transaction = connection.Inner.BeginTransaction(IsolationLevel.RepeatableRead);
        connection.Execute($"SET LOCAL idle_in_transaction_session_timeout = '30min'; {ReadInOrder}");
        return transaction;
    }

    // Each column travels as one array.
    public override int Insert(Connection connection, string table, string[] columns, IEnumerable<object[]> rows)
    {
        var arrays = string.Join(", ", columns.Select((_, i) => $"unnest(@p{i})"));
        var sql = $"INSERT INTO {table} ({string.Join(", ", columns)}) SELECT {arrays} ON CONFLICT DO NOTHING";
        return InStatements(rows).Sum(chunk => connection.Execute(sql, [.. columns.Select((_, column) => Column(chunk, column))]));
    }

    public override string IsAmong(string column, string parameter) => $"{column} = ANY({parameter})";

    public override object ListOf<T>(T[] values) => values;

    public override string AbsentFrom(string table, string other, string column) =>
        $"NOT EXISTS (SELECT 1 FROM {other} WHERE {other}.{column} = {table}.{column})";

    public override void Release()
    {
        using var connection = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    protected override DbTransaction BeginExclusive(Connection connection, Exclusive what)
    {
        var transaction = connection.Inner.BeginTransaction();
        if (what != Exclusive.Members)
        {
            // Converting and sweeping go through whole tables.
            connection.Patiently().Execute($"SET LOCAL enable_seqscan = on; {ReadInOrder}");
        }

        connection.Execute("SELECT pg_advisory_xact_lock(@p0, @p1)", LockSpace, (int)what);
        return transaction;
    }

    protected override DbTransaction BeginCampaign(Connection connection, string id)
    {
        var transaction = connection.Inner.BeginTransaction();
        connection.Execute(ReadInOrder);
        connection.Execute("SELECT pg_advisory_xact_lock_shared(@p0, @p1)", LockSpace, (int)Exclusive.Campaigns);
        connection.Execute("SELECT pg_advisory_xact_lock(@p0, hashtext(@p1))", CampaignLockSpace, id);
        return transaction;
    }

    protected override string Cure(DbException failure) => failure.SqlState switch
    {
        PostgresErrorCodes.InvalidPassword or PostgresErrorCodes.InvalidAuthorizationSpecification => "Check the user and the password.",
        PostgresErrorCodes.InvalidCatalogName => "Create the database, or correct its name.",
        PostgresErrorCodes.InsufficientPrivilege => "Make the user the owner of the database.",
        PostgresErrorCodes.DuplicateTable => "Give fragility a database of its own.",
        PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted or PostgresErrorCodes.UndefinedTable
            or PostgresErrorCodes.UndefinedColumn => CureForDamage,
        PostgresErrorCodes.TooManyConnections => $"Raise the server's max_connections: each node uses up to {PoolSize}.",
        PostgresErrorCodes.DiskFull => "Free some disk space on the server: finished work is kept.",
        PostgresErrorCodes.ProtocolViolation when RefusesOptions(failure) =>
            "Add 'options' to PgBouncer's ignore_startup_parameters, and give the database a connect_query, as the manual shows.",
        PostgresErrorCodes.ProtocolViolation => "Check that PgBouncer knows this database and user, and can reach its server.",
        _ when TlsFailure(failure) is { } cause =>
            $"{cause.Message} Check sslmode, sslrootcert, and that the server's certificate names this host.",
        _ => "Check that the server is up, and that this machine can reach it.",
    };

    // PgBouncer calls every failure of its own a protocol violation, also that its server is down.
    protected override bool IsPassing(DbException failure) =>
        (failure.IsTransient && TlsFailure(failure) is null)
            || failure.SqlState is IdleInTransaction or PostgresErrorCodes.ReadOnlySqlTransaction
            || (failure.SqlState is PostgresErrorCodes.ProtocolViolation && !RefusesOptions(failure));

    // A pooler invents that id. It may lend each transaction another backend, which knows none of the last one's statements.
    private bool IsDirect(Connection connection)
    {
        if (_isDirect.Count > MaxConnectionsRemembered)
        {
            _isDirect.Clear();
        }

        var given = ((NpgsqlConnection)connection.Inner).ProcessID;
        return _isDirect.GetOrAdd(given, _ => connection.Number("SELECT pg_backend_pid()") == given);
    }

    private static bool RefusesOptions(DbException failure) =>
        failure.Message.Contains("unsupported startup parameter", StringComparison.Ordinal);

    // Npgsql wraps these, and takes a missing certificate for a passing fault of the network.
    private static Exception? TlsFailure(DbException failure) =>
        failure.InnerException is AuthenticationException or FileNotFoundException or DirectoryNotFoundException
            ? failure.InnerException
            : null;

    private static IEnumerable<List<object[]>> InStatements(IEnumerable<object[]> rows)
    {
        List<object[]> statement = [];
        long bytes = 0;
        foreach (var row in rows)
        {
            statement.Add(row);
            bytes += row.OfType<byte[]>().Sum(value => value.Length);
            if (statement.Count == RowsAStatement || bytes >= BytesAStatement)
            {
                yield return statement;
                statement = [];
                bytes = 0;
            }
        }

        if (statement.Count > 0)
        {
            yield return statement;
        }
    }

    private static Array Column(List<object[]> rows, int column)
    {
        var values = Array.CreateInstance(rows[0][column].GetType(), rows.Count);
        for (var row = 0; row < rows.Count; row++)
        {
            values.SetValue(rows[row][column], row);
        }

        return values;
    }
}
