-- For DuckDB: datagrams received and dropped on each host and port, over all the traces in the folder "traces".
WITH lines AS (
    FROM read_json('traces/*.jsonl*', format = 'newline_delimited', filename = true,
        ignore_errors = true, -- the last line of a trace that is being written may be torn
        columns = {type: 'VARCHAR', host: 'STRUCT(name VARCHAR)', inode: 'BIGINT', localPort: 'INTEGER',
                   reads: 'STRUCT(inode BIGINT, datagrams BIGINT)[]', sockets: 'STRUCT(inode BIGINT, dropped BIGINT)[]'})
),
hosts AS (SELECT filename, any_value(host.name) AS host FROM lines WHERE type = 'header' GROUP BY filename),
ports AS (SELECT filename, inode, max(localPort) AS port FROM lines WHERE type = 'socket' GROUP BY filename, inode),
counts AS (
    SELECT filename, unnest(reads, recursive := true) FROM lines
    UNION ALL BY NAME
    SELECT filename, unnest(sockets, recursive := true) FROM lines
)
SELECT host, port, coalesce(sum(datagrams), 0) AS received, coalesce(sum(dropped), 0) AS dropped
FROM counts JOIN ports USING (filename, inode) JOIN hosts USING (filename)
GROUP BY host, port
ORDER BY dropped DESC, host, port;
