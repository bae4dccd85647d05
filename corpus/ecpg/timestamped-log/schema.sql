CREATE TABLE visit (place text, seen timestamp);
