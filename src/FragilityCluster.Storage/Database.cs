using System.Data.Common;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Storage;

/// <summary>What a transaction has to itself.</summary>
internal enum Exclusive
{
    Schema = 1,
    Campaigns,
    Members,
}

/// <summary>A SQL database: how to reach it, and what its dialect does differently.</summary>
internal abstract class Database
{
    /// <summary>How messages name it. It holds no secret.</summary>
    public abstract string Name { get; }

    public abstract string ConnectionString { get; }

    /// <summary>The provider's name in linq2db, through which Akka.Persistence.Sql reaches the same database.</summary>
    public abstract string ProviderName { get; }

    /// <summary>SQL for the database's own clock, in milliseconds since 1970.</summary>
    public abstract string Now { get; }

    /// <summary>The latest failure that waiting does not cure, such as a full disk.</summary>
    public StoreException? LastingFailure { get; private set; }

    /// <summary>Tells the user of damage that the store mends by itself.</summary>
    public Action<string> Warn { get; set; } = Console.Error.WriteLine;

    /// <summary>Whether tables that are not ours are no sign of a mistake.</summary>
    public abstract bool MayHoldOtherTables { get; }

    /// <summary>The most bytes that a row holds cheaply.</summary>
    public virtual int BytesInARow => int.MaxValue;

    /// <summary>What a user can do about a damaged store.</summary>
    protected abstract string CureForDamage { get; }

    /// <summary>Whether a transaction that computes for long needs a <see cref="Heartbeat"/>.</summary>
    protected virtual bool EndsSilentTransactions => false;

    /// <summary>Does some work on a connection of its own.</summary>
    public T Use<T>(Func<Connection, T> work) => StoreMetrics.Time(() => Guard(() =>
    {
        using var connection = Connect();
        return work(connection);
    }));

    /// <summary>Does all of some work or none, and waits for any other node that does work of the same kind.</summary>
    public T Use<T>(Exclusive what, Func<Connection, T> work) => Transact(connection => BeginExclusive(connection, what), work);

    /// <summary>Does all of some work on one campaign or none. Other campaigns do not wait for it, but the lock of all does.</summary>
    public T UseCampaign<T>(string id, Func<Connection, T> work) => Transact(connection => BeginCampaign(connection.Patiently(), id), work);

    public virtual Connection Connect() => new(this, Open());

    public void ReportDamage(int results)
    {
        StoreMetrics.CountDamage(results);
        var finding = results == 1 ? "a stored result does" : FormattableString.Invariant($"{results} stored results do");
        Warn($"{Name}: {finding} not match the checksum, and will be computed again. If this recurs, check the disk and the memory.");
    }

    public void ReportDamagedPlan(string campaign) =>
        Warn($"{Name}: the plan of campaign {campaign} does not match its checksum, and is made again. Its results are kept.");

    /// <summary>Puts the provider's failures into users' words.</summary>
    public T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (DbException failure)
        {
            StoreMetrics.CountFailure();
            var message = $"{Name}: the store cannot be used ({failure.Message.TrimEnd('.')}). {Cure(failure)}";
            throw IsPassing(failure) ? new StoreException(message, failure) { IsPassing = true } : LastingFailure = new(message, failure);
        }
    }

    public StoreException Damaged(string sign) => new($"{Name}: the store cannot be used ({sign}). {CureForDamage}");

    public abstract DbConnection Open();

    /// <summary>Checks the store without changing a byte of it, if even <see cref="Open"/> could.</summary>
    public virtual void Inspect(Action<Connection> check)
    {
    }

    /// <summary>Has the database plan its queries anew for a table that this transaction has filled.</summary>
    public virtual void NoteFilled(Connection connection, string table)
    {
    }

    /// <summary>Every column of every table, as <c>table.column</c>.</summary>
    public abstract List<string> Columns(Connection connection);

    /// <summary>Starts a transaction that only reads, and sees no later write.</summary>
    public abstract DbTransaction BeginSnapshot(Connection connection);

    /// <summary>
    /// Adds many rows in their order, inside the caller's transaction, and returns how many. It leaves out those whose key is there.
    /// </summary>
    public abstract int Insert(Connection connection, string table, string[] columns, IEnumerable<object[]> rows);

    /// <summary>SQL that holds if a column's value is in a parameter that <see cref="ListOf"/> made.</summary>
    public abstract string IsAmong(string column, string parameter);

    /// <summary>Some integers or strings, as one parameter.</summary>
    public abstract object ListOf<T>(T[] values);

    /// <summary>
    /// SQL that holds for the rows of a table whose <paramref name="column"/> stands in no row of <paramref name="other"/>.
    /// </summary>
    public abstract string AbsentFrom(string table, string other, string column);

    /// <summary>Closes the connections that are kept for reuse.</summary>
    public abstract void Release();

    protected abstract DbTransaction BeginExclusive(Connection connection, Exclusive what);

    protected abstract DbTransaction BeginCampaign(Connection connection, string id);

    /// <summary>What a user can do about a failure.</summary>
    protected abstract string Cure(DbException failure);

    protected abstract bool IsPassing(DbException failure);

    private T Transact<T>(Func<Connection, DbTransaction> begin, Func<Connection, T> work) => Use(connection =>
    {
        using var transaction = begin(connection);
        T result;
        using (EndsSilentTransactions ? new Heartbeat(connection) : null)
        {
            result = work(connection);
        }

        connection.ThrowIfLost();
        transaction.Commit();
        return result;
    });
}
