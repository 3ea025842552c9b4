using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Silo.Stores;

/// <summary>The embedded silo's store: one SQLite file, which several processes may share. Writes that arrive together share one sync to disk.</summary>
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
        (_path, _writer, _reader) = (path, Connect(path), Connect(path));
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
                    $"BEGIN IMMEDIATE; CREATE TABLE IF NOT EXISTS records (kind TEXT, key TEXT, value BLOB NOT NULL, PRIMARY KEY (kind, key)); PRAGMA user_version = {IStore.Format}; COMMIT"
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
            keys.Select(key =>
                {
                    (_select.Parameters[0].Value, _select.Parameters[1].Value) = (table, key);
                    return _select.ExecuteScalar() is { } value ? value as byte[] ?? [] : null;
                })
                .ToArray()
        );

    public Task<IReadOnlyList<byte[]>> ReadAllAsync(string table) =>
        Read<IReadOnlyList<byte[]>>(() =>
        {
            using SqliteCommand select = Command(_reader, "SELECT value FROM records WHERE kind = $kind");
            select.Parameters[0].Value = table;
            using SqliteDataReader rows = select.ExecuteReader();
            return [.. rows.Cast<System.Data.IDataRecord>().Select(row => (byte[])row[0])];
        });

    public Task WriteAsync(string table, string key, byte[] value) => Enqueue(table, key, value);

    public Task DeleteAsync(string table, IReadOnlyList<string> keys) =>
        Task.WhenAll(keys.Select(key => Enqueue(table, key, null)));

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
                1 or 11 or 26 =>
                    $"The store {path} is damaged, or is not a store. It was left as it is; move it away, or choose another with --store.",
                13 => $"The disk of the store {path} is full. What was stored is whole; free some space and run again.",
                _ =>
                    $"The store {path} cannot be used: {e.Message.TrimEnd('.')}. What was stored is whole; check the disk's space and permissions, or choose another with --store.",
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

    private Task Enqueue(string table, string key, byte[]? value)
    {
        var change = new Change(table, key, value, new(TaskCreationOptions.RunContinuationsAsynchronously));
        _changes.Add(change);
        return change.Done.Task;
    }

    private void Commit()
    {
        using SqliteCommand put = Command(_writer, "INSERT OR REPLACE INTO records VALUES ($kind, $key, $value)");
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
                foreach (Change change in group)
                {
                    SqliteCommand command = change.Value is null ? delete : put;
                    command.Transaction = transaction;
                    (command.Parameters[0].Value, command.Parameters[1].Value, command.Parameters[2].Value) = (
                        change.Table,
                        change.Key,
                        change.Value ?? []
                    );
                    command.ExecuteNonQuery();
                }

                transaction.Commit();
                group.ForEach(change => change.Done.SetResult());
            }
            catch (Exception e) when (e is SqliteException or InvalidOperationException)
            {
                group.ForEach(change => change.Done.TrySetException(Explain(_path, e)));
            }
        }
    }

    private sealed record Change(string Table, string Key, byte[]? Value, TaskCompletionSource Done);
}
