-- A workspace as version 1 wrote it. Never edit this: every later Dockline must open it.
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE entries (
            shelf TEXT NOT NULL, name TEXT NOT NULL, saved_at REAL NOT NULL,
            scenario TEXT NOT NULL REFERENCES scenarios, scenario_name TEXT NOT NULL,
            retailers INTEGER NOT NULL, cost REAL, plan TEXT,
            PRIMARY KEY (shelf, name)
        );
INSERT INTO "entries" VALUES('scenarios','Tuesday',1.79774028262769436838e+09,'46eacf88f61095f2816a','Tuesday',2,NULL,NULL);
INSERT INTO "entries" VALUES('plans','Tuesday',1.79774028268390440943e+09,'46eacf88f61095f2816a','Tuesday',2,25.0,'{
 "format": 1,
 "scenario": {
  "name": "Tuesday",
  "fingerprint": "46eacf88f61095f2816a"
 },
 "method": "manual",
 "status": "optimal",
 "seconds": 0.0,
 "lower_bound": 25.0,
 "cost": {
  "total": 25.0,
  "fixed": 10.0,
  "travel": 15.0,
  "earliness": 0.0,
  "lateness": 0.0
 },
 "production": [
  {
   "retailer": "007",
   "start": 0.0,
   "end": 0.0
  },
  {
   "retailer": "NA",
   "start": 0.0,
   "end": 0.0
  }
 ],
 "routes": [
  {
   "vehicle": "van",
   "ready": 0.0,
   "departure": 0.0,
   "stops": [
    {
     "retailer": "007",
     "arrival": 5.0,
     "service_start": 5.0,
     "service_end": 5.0,
     "minutes_early": 0.0,
     "minutes_late": 0.0
    },
    {
     "retailer": "NA",
     "arrival": 6.0,
     "service_start": 6.0,
     "service_end": 6.0,
     "minutes_early": 0.0,
     "minutes_late": 0.0
    }
   ],
   "return_time": 15.0,
   "load": 3.0,
   "distance": 15.0,
   "cost": {
    "total": 25.0,
    "fixed": 10.0,
    "travel": 15.0,
    "earliness": 0.0,
    "lateness": 0.0
   }
  }
 ]
}
');
CREATE TABLE memory (
            topic TEXT NOT NULL, key TEXT NOT NULL, version INTEGER NOT NULL, value TEXT NOT NULL,
            PRIMARY KEY (topic, key)
        );
INSERT INTO "memory" VALUES('notes','key',1,'{"a": 1}');
CREATE TABLE scenarios (
            key TEXT PRIMARY KEY, inputs TEXT NOT NULL, distances BLOB, durations BLOB
        );
INSERT INTO "scenarios" VALUES('46eacf88f61095f2816a','{"retailers": [{"id": "007", "name": "\u0646\u0627\u0646\u0648\u0627\u06cc\u06cc", "position": null, "demand": 1.0, "unit_processing_time": null, "processing_time": null, "service_time": 0.0, "window_start": -Infinity, "window_end": 600.0, "early_penalty": null, "late_penalty": null}, {"id": "NA", "name": "NA", "position": [1.0, 2.0], "demand": 2.0, "unit_processing_time": null, "processing_time": null, "service_time": 0.0, "window_start": -Infinity, "window_end": Infinity, "early_penalty": null, "late_penalty": null}], "fleet": [{"name": "van", "capacity": 5.0, "fixed_cost": 10.0, "cost_per_distance": 1.0, "count": null}], "depot": {"id": "depot", "position": null}, "production_start": 0.0, "unit_processing_time": 0.0, "early_penalty": 1.0, "late_penalty": 1.0, "speed": 60.0, "detour_factor": 1.3, "geographic": false, "clock_times": false}',X'000000000000000000000000000014400000000000001C4000000000000049400000000000000000000000000000F03F000000000000224000000000000000400000000000000000',NULL);
COMMIT;
