using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Silo.Stores;

/// <summary>
/// The embedded silo's store: one SQLite file, which several processes may share.
/// Writes that arrive together share one sync to disk.
/// </summary>
internal sealed class SqliteStore : IStore
{
    public const string FileName = "store.db";

    private readonly string _path;
    private readonly SqliteConnection _reader,
        _writer;
    private readonly SqliteCommand _select;
    private readonly BlockingCollection<Change> _changes = [];
    private readonly Task _committing;

    private SqliteStore(string path)
    {
        _path = path;
        _writer = Connect(path);
        _reader = Connect(path);
        try
        {
            _writer.Open();
            if (Execute("PRAGMA user_version") is long format && format > IStore.Format)
            {
                throw StoreException.NewerFormat($"The store {path}", format);
            }

            if (Execute("PRAGMA user_version") is 0L)
            {
                Execute("PRAGMA journal_mode = WAL");
                Execute(
                    $"""
                    BEGIN IMMEDIATE;
                    CREATE TABLE IF NOT EXISTS records
                        (kind TEXT, key TEXT, value BLOB NOT NULL, PRIMARY KEY (kind, key));
                    PRAGMA user_version = {IStore.Format};
                    COMMIT
                    """
                );
            }

            Execute("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON");
            _reader.Open();
        }
        catch
        {
            _reader.Dispose();
            _writer.Dispose();
            throw;
        }

        _select = Command(_reader, "SELECT value FROM records WHERE kind = $kind AND key = $key");
        _committing = Task.Factory.StartNew(
            Commit,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public static SqliteStore Open(string folder)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            Directory.CreateDirectory(folder);
            return new SqliteStore(path);
        }
        catch (Exception e)
            when (e is SqliteException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Explain(path, e);
        }
    }

    public Task<byte[]?[]> ReadAsync(string table, IReadOnlyList<string> keys) =>
        Read(() =>
        {
            // One transaction locks the file once, and not for each key.
            using SqliteTransaction? transaction = keys.Count > 1 ? _reader.BeginTransaction(deferred: true) : null;
            _select.Transaction = transaction;
            return keys.Select(key => Select(table, key)).ToArray();
        });

    public Task<string[]> KeysAsync(string table) =>
        Read(() =>
        {
            using SqliteCommand select = Command(_reader, "SELECT key FROM records WHERE kind = $kind");
            select.Parameters[0].Value = table;
            using SqliteDataReader rows = select.ExecuteReader();
            return rows.Cast<System.Data.IDataRecord>().Select(row => row.GetString(0)).ToArray();
        });

    public Task WriteAsync(string table, string key, byte[] value) => Enqueue(Verb.Put, table, key, value);

    public Task<bool> AddAsync(string table, string key, byte[] value) => Enqueue(Verb.Add, table, key, value);

    public Task DeleteAsync(string table, IReadOnlyList<string> keys) =>
        Task.WhenAll(keys.Select(key => Enqueue(Verb.Delete, table, key, [])));

    /// <summary>
    /// Deletes the outcomes that were ordered before then or are damaged, and shrinks the file. Returns how many.
    /// </summary>
    public int Prune(DateTime before)
    {
        const string Sql = """
            DELETE FROM records WHERE kind = $kind AND
                iif(json_valid(CAST(value AS TEXT)), ifnull(CAST(value AS TEXT) ->> 'Stamp', 0), 0) < $value
            """;
        try
        {
            using SqliteConnection connection = Connect(_path);
            connection.Open();
            using SqliteCommand delete = Command(connection, Sql);
            delete.Parameters[0].Value = SolveTable.Name;
            delete.Parameters[2].Value = Math.Max(1, before.Ticks);
            int count = delete.ExecuteNonQuery();
            using var shrink = new SqliteCommand("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)", connection);
            shrink.ExecuteNonQuery();
            return count;
        }
        catch (SqliteException e)
        {
            throw Explain(_path, e);
        }
    }

    public async ValueTask DisposeAsync()
    {
        _changes.CompleteAdding();
        await _committing;
        lock (_select)
        {
            _select.Dispose();
            _reader.Dispose();
        }

        _writer.Dispose();
    }

    private static SqliteConnection Connect(string path) =>
        new(
            new SqliteConnectionStringBuilder
            {
                DataSource = Path.GetFullPath(path),
                Pooling = false,
                DefaultTimeout = 30,
            }.ToString()
        );

    private static SqliteCommand Command(SqliteConnection connection, string sql)
    {
        var command = new SqliteCommand(sql, connection);
        foreach (string name in (ReadOnlySpan<string>)["$kind", "$key", "$value"])
        {
            command.Parameters.AddWithValue(name, DBNull.Value);
        }

        return command;
    }

    private static StoreException Explain(string path, Exception e) =>
        new(
            (e as SqliteException)?.SqliteErrorCode switch
            {
                1 or 11 or 26 => $"The store {path} is damaged, or is not a store. "
                    + "It was left as it is; move it away, or choose another with --store.",
                13 => $"The disk of the store {path} is full. "
                    + "What was stored is whole; free some space and run again.",
                _ => $"The store {path} cannot be used: {e.Message.TrimEnd('.')}. "
                    + "What was stored is whole; check the disk's space and permissions, "
                    + "or choose another with --store.",
            }
        );

    private object? Execute(string sql)
    {
        using var command = new SqliteCommand(sql, _writer);
        return command.ExecuteScalar();
    }

    private Task<T> Read<T>(Func<T> read)
    {
        lock (_select)
        {
            try
            {
                return Task.FromResult(read());
            }
            catch (Exception e) when (e is SqliteException or InvalidOperationException)
            {
                return Task.FromException<T>(Explain(_path, e));
            }
        }
    }

    private byte[]? Select(string table, string key)
    {
        _select.Parameters[0].Value = table;
        _select.Parameters[1].Value = key;
        return _select.ExecuteScalar() is { } value ? value as byte[] ?? [] : null;
    }

    private Task<bool> Enqueue(Verb verb, string table, string key, byte[] value)
    {
        var change = new Change(verb, table, key, value, new(TaskCreationOptions.RunContinuationsAsynchronously));
        _changes.Add(change);
        return change.Done.Task;
    }

    private void Commit()
    {
        using SqliteCommand put = Command(_writer, "INSERT OR REPLACE INTO records VALUES ($kind, $key, $value)");
        using SqliteCommand add = Command(_writer, "INSERT OR IGNORE INTO records VALUES ($kind, $key, $value)");
        using SqliteCommand delete = Command(_writer, "DELETE FROM records WHERE kind = $kind AND key = $key");
        foreach (Change first in _changes.GetConsumingEnumerable())
        {
            List<Change> group = [first];
            while (_changes.TryTake(out Change? next))
            {
                group.Add(next);
            }

            try
            {
                using SqliteTransaction transaction = _writer.BeginTransaction();
                bool[] changed = [.. group.Select(change => Apply(change, transaction))];
                transaction.Commit();
                for (int i = 0; i < group.Count; i++)
                {
                    group[i].Done.SetResult(changed[i]);
                }
            }
            catch (Exception e) when (e is SqliteException or InvalidOperationException)
            {
                foreach (Change change in group)
                {
                    change.Done.TrySetException(Explain(_path, e));
                }
            }
        }

        bool Apply(Change change, SqliteTransaction transaction)
        {
            SqliteCommand command = change.Verb switch
            {
                Verb.Put => put,
                Verb.Add => add,
                _ => delete,
            };
            command.Transaction = transaction;
            command.Parameters[0].Value = change.Table;
            command.Parameters[1].Value = change.Key;
            command.Parameters[2].Value = change.Value;
            return command.ExecuteNonQuery() > 0;
        }
    }

    private enum Verb
    {
        Put,
        Add,
        Delete,
    }

    private sealed record Change(Verb Verb, string Table, string Key, byte[] Value, TaskCompletionSource<bool> Done);
}
