using System.Data;
using System.Data.Common;

namespace FragilityCluster.Storage;

/// <summary>Runs SQL whose values are always parameters, named @p0, @p1, ... in order.</summary>
internal sealed class Connection(Database database, DbConnection inner) : IDisposable
{
    private const int PatientSeconds = 3600;

    private const int ValuesAStatement = 5000;

    // Its owner and its heartbeat take turns.
    private readonly Lock _turn = new();

    private bool _patient;
    private DbException? _lost;

    public Database Database => database;

    public DbConnection Inner => inner;

    /// <summary>Whether the server keeps this connection's statements parsed and planned, from one use to the next.</summary>
    public bool KeepsStatements { get; set; }

    /// <summary>Lets later commands run long, for work that grows with the size of a campaign.</summary>
    public Connection Patiently()
    {
        _patient = true;
        return this;
    }

    public int Execute(string sql, params ReadOnlySpan<object> values)
    {
        using var turn = new Turn(_turn);
        using var command = Statement(sql, values);
        return command.ExecuteNonQuery();
    }

    /// <summary>Runs one statement for each row of values, and returns how many rows that changed.</summary>
    public int ExecuteEach(string sql, IEnumerable<object[]> rows, int columns)
    {
        using var turn = new Turn(_turn);
        using var command = Command(sql, new object[columns]);
        var changed = 0;
        foreach (var row in rows)
        {
            for (var i = 0; i < columns; i++)
            {
                command.Parameters[i].Value = row[i];
            }

            changed += command.ExecuteNonQuery();
        }

        return changed;
    }

    public IEnumerable<T> Stream<T>(string sql, Func<DbDataReader, T> read, params object[] values)
    {
        using var turn = new Turn(_turn);
        using var command = Statement(sql, values);
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            yield return read(reader);
        }
    }

    public List<T> List<T>(string sql, Func<DbDataReader, T> read, params object[] values) => [.. Stream(sql, read, values)];

    /// <summary>Runs a query with no condition of its own for the rows whose column has one of some values.</summary>
    public List<T> ListAmong<TValue, T>(string query, string column, IEnumerable<TValue> values, Func<DbDataReader, T> read)
    {
        var sql = $"{query} WHERE {database.IsAmong(column, "@p0")}";
        return [.. values.Chunk(ValuesAStatement).SelectMany(chunk => List(sql, read, [database.ListOf(chunk)]))];
    }

    /// <summary>Runs a statement with no condition of its own on the rows whose column has one of some values.</summary>
    public void ExecuteAmong<TValue>(string statement, string column, IEnumerable<TValue> values)
    {
        foreach (var chunk in values.Chunk(ValuesAStatement))
        {
            Execute($"{statement} WHERE {database.IsAmong(column, "@p0")}", [database.ListOf(chunk)]);
        }
    }

    /// <inheritdoc cref="Database.Insert"/>
    public int Insert(string table, string[] columns, IEnumerable<object[]> rows) => database.Insert(this, table, columns, rows);

    public long Number(string sql, params object[] values) => Stream(sql, row => row.GetInt64(0), values).Single();

    public bool HasRows(string table) => Number($"SELECT COUNT(*) FROM (SELECT 1 FROM {table} LIMIT 1) AS one") > 0;

    /// <summary>Tells the server, from any thread, that the connection is in use. False if it is lost.</summary>
    public bool Ping()
    {
        using var turn = new Turn(_turn);
        if (inner.State != ConnectionState.Open)
        {
            return false;
        }

        try
        {
            using var command = Command("SELECT 1", []);
            command.ExecuteNonQuery();
        }
        catch (DbException failure)
        {
            _lost = failure;
        }

        return _lost is null;
    }

    /// <summary>Fails as a <see cref="Ping"/> did. The provider would only say that the connection is closed.</summary>
    public void ThrowIfLost()
    {
        if (_lost is not null)
        {
            throw _lost;
        }
    }

    public void Dispose() => inner.Dispose();

    // Planning is a quarter of what the frequent, quick statements cost the server. Patient work is better planned for its own values.
    private DbCommand Statement(string sql, ReadOnlySpan<object> values)
    {
        var command = Command(sql, values);
        if (KeepsStatements && !_patient && values.Length > 0)
        {
            command.Prepare();
        }

        return command;
    }

    private DbCommand Command(string sql, ReadOnlySpan<object> values)
    {
        ThrowIfLost();
        var command = inner.CreateCommand();
        command.CommandText = sql;
        command.CommandTimeout = _patient ? PatientSeconds : command.CommandTimeout;
        for (var i = 0; i < values.Length; i++)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"@p{i}", values[i]);
            command.Parameters.Add(parameter);
        }

        return command;
    }

    // An iterator cannot hold a lock's own scope.
    private readonly struct Turn : IDisposable
    {
        private readonly Lock _held;

        public Turn(Lock turn)
        {
            _held = turn;
            turn.Enter();
        }

        public void Dispose() => _held.Exit();
    }
}
