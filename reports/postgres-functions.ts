/** The functions that PostgreSQL has, from `pg_proc` and its grammar, without those for administration. */
export const POSTGRES_FUNCTIONS: ReadonlySet<string> = new Set(
  `abbrev abs aclcontains acldefault aclexplode aclinsert aclremove acos acosd acosh age amvalidate
  any_value area array_agg array_append array_dims array_fill array_length array_lower array_ndims
  array_position array_positions array_prepend array_remove array_replace array_reverse array_sample
  array_shuffle array_sort array_to_json array_to_string array_to_tsvector array_upper ascii asin asind
  asinh atan atan2 atan2d atand atanh avg bit_and bit_count bit_length bit_or bit_xor bool bool_and
  bool_or bound_box box bpchar broadcast btrim bytea cardinality casefold cash_words cbrt ceil ceiling
  center char char_length character_length chr cidr circle clock_timestamp coalesce col_description concat
  concat_ws convert convert_from convert_to corr cos cosd cosh cot cotd count covar_pop covar_samp crc32
  crc32c cume_dist current_database current_query current_schema current_schemas current_setting
  current_time current_timestamp current_user currtid2 currval date date_add date_bin date_part
  date_subtract date_trunc datemultirange daterange daterange_canonical daterange_subdiff decode degrees
  dense_rank dexp diagonal diameter div dlog1 dlog10 dround dtrunc encode enum_first enum_last enum_range
  erf erfc every exp extract factorial family first_value float4 float8 floor format format_type gamma gcd
  gen_random_uuid generate_series generate_subscripts get_bit get_byte get_current_ts_config
  getdatabaseencoding greatest height host hostmask icu_unicode_version in_range initcap int2 int4 int8
  interval isclosed isempty isfinite ishorizontal isopen isparallel isperp isvertical json_array
  json_array_elements json_array_elements_text json_array_length json_build_array json_build_object
  json_each json_each_text json_exists json_extract_path json_extract_path_text json_object
  json_object_keys json_populate_record json_populate_recordset json_query json_strip_nulls json_to_record
  json_to_recordset json_to_tsvector json_typeof json_value jsonb_array_elements jsonb_array_elements_text
  jsonb_array_length jsonb_build_array jsonb_build_object jsonb_each jsonb_each_text jsonb_extract_path
  jsonb_extract_path_text jsonb_insert jsonb_object jsonb_object_keys jsonb_path_exists
  jsonb_path_exists_tz jsonb_path_match jsonb_path_match_tz jsonb_path_query jsonb_path_query_array
  jsonb_path_query_array_tz jsonb_path_query_first jsonb_path_query_first_tz jsonb_path_query_tz
  jsonb_populate_record jsonb_populate_record_valid jsonb_populate_recordset jsonb_pretty jsonb_set
  jsonb_set_lax jsonb_strip_nulls jsonb_to_record jsonb_to_recordset jsonb_to_tsvector jsonb_typeof
  justify_days justify_hours justify_interval lag last_value lastval lcm lead least left length lgamma
  like like_escape line ln localtime localtimestamp log log10 loread lower lower_inc lower_inf lowrite
  lpad lseg ltrim macaddr macaddr8 macaddr8_set7bit make_date make_interval make_time make_timestamp
  make_timestamptz makeaclitem masklen max md5 min min_scale mod mode money multirange
  multirange_intersect_agg_transfn multirange_minus_multi mxid_age name nameconcatoid netmask network
  nextval normalize notlike now npoints nth_value ntile nullif num_nonnulls num_nulls numeric
  numeric_div_trunc numeric_exp numeric_inc numeric_ln numeric_log numeric_sqrt nummultirange numnode
  numrange numrange_subdiff obj_description octet_length oid8 oidvectortypes overlaps overlay parse_ident
  path pclose percent_rank percentile_cont percentile_disc phraseto_tsquery pi plainto_tsquery
  plpgsql_validator point polygon popen position pow power querytree quote_ident quote_literal
  quote_nullable radians radius random random_normal range_agg range_intersect_agg
  range_intersect_agg_transfn range_merge range_minus_multi rank regclass regexp_count regexp_instr
  regexp_like regexp_match regexp_matches regexp_replace regexp_split_to_array regexp_split_to_table
  regexp_substr regr_avgx regr_avgy regr_count regr_intercept regr_r2 regr_slope regr_sxx regr_sxy
  regr_syy repeat replace reverse right round row row_number row_security_active row_to_json rpad rtrim
  scale session_user set_bit set_byte set_config set_masklen setseed setval setweight sha224 sha256 sha384
  sha512 shobj_description sign similar_escape similar_to_escape sin sind sinh slope split_part sqrt
  statement_timestamp stddev stddev_pop stddev_samp string_agg string_to_array string_to_table strip
  strpos substr substring sum system_user tan tand tanh text textlen tid_block tid_offset time timeofday
  timestamp timestamptz timetz to_ascii to_bin to_char to_date to_hex to_json to_jsonb to_number to_oct
  to_regclass to_regcollation to_regdatabase to_regnamespace to_regoper to_regoperator to_regproc
  to_regprocedure to_regrole to_regtype to_regtypemod to_timestamp to_tsquery to_tsvector
  transaction_timestamp translate trim trim_array trim_scale trunc tsmultirange tsquery_phrase tsrange
  tsrange_subdiff tstzmultirange tstzrange tstzrange_subdiff tsvector_to_array unicode_version unistr
  unnest upper upper_inc upper_inf uuid uuid_extract_timestamp uuid_extract_version uuidv4 uuidv7 var_pop
  var_samp varchar variance version websearch_to_tsquery width width_bucket xid xml xml_is_well_formed
  xml_is_well_formed_content xml_is_well_formed_document xmlagg xmlattributes xmlcomment xmlconcat
  xmlelement xmlexists xmlforest xmlparse xmlserialize xmltext xmlvalidate xpath xpath_exists`.split(/\s+/),
);
