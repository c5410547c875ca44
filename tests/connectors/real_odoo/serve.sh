#!/bin/bash
# Started by run.sh inside the Debian folder. Writes ready.json beside itself once Odoo answers.
set -euo pipefail

work=$(dirname "$0")
data=/mnt
empty=/var/cache/empty-odoo
postgres=$(echo /usr/lib/postgresql/*/bin)
# Otherwise Debian's pytz looks for a missing zone in a way that Odoo's import hook breaks.
export PYTZ_TZDATADIR=/usr/share/zoneinfo
export PYTHONPATH=/opt/wheels
odoo=(python3.13 /usr/bin/odoo)
as_odoo() { setpriv --reuid odoo --regid odoo --init-groups env HOME=$data "$@"; }
start_postgres() {
    as_odoo "$postgres/pg_ctl" start --wait -D $data/postgres -l $data/postgres.log \
        -o "-k $data -c listen_addresses= -c fsync=off"
}
# No scheduled actions: some of them call Odoo's own servers.
options=(--config /dev/null --data-dir $data/odoo --db_host $data --max-cron-threads 0
    --addons-path /opt/oca/odoo/addons)

mount -t tmpfs -o "uid=$(id -u odoo),mode=0700" tmpfs $data
mount -t tmpfs tmpfs /dev/shm
cd $data

# Making a database takes a minute, so each run starts from a copy of an empty one.
if [ -d $empty ]; then
    cp -a $empty/. $data
else
    as_odoo "$postgres/initdb" --no-sync --encoding UTF8 -D $data/postgres
    start_postgres
    as_odoo "${odoo[@]}" "${options[@]}" --database plant --init maintenance,base_import --stop-after-init --no-http
    # A second database is the same, with OCA's maintenance plans.
    as_odoo "$postgres/createdb" --host $data --template plant plans
    as_odoo cp -a $data/odoo/filestore/plant $data/odoo/filestore/plans
    as_odoo "${odoo[@]}" "${options[@]}" --database plans --init maintenance_plan --stop-after-init --no-http
    as_odoo "$postgres/pg_ctl" stop --wait -D $data/postgres
    rm -rf $empty.part && cp -a $data $empty.part && mv $empty.part $empty
fi
start_postgres

port=$(python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
for database in plant plans; do
    as_odoo PORT="$port" "${odoo[@]}" shell "${options[@]}" --database $database --no-http <"$work/users.py"
done
as_odoo "${odoo[@]}" "${options[@]}" --database plant,plans --http-interface 127.0.0.1 --http-port "$port" \
    --log-level warn &
until (: <"/dev/tcp/127.0.0.1/$port") 2>/dev/null; do
    kill -0 $!
    sleep 0.5
done
cp $data/ready.json "$work/ready.part" && mv "$work/ready.part" "$work/ready.json"
wait
